import { callMethod, provide } from 'mcbain';
import { expect, test } from 'vitest';

const read = (headers) =>
  callMethod(
    provide('m').callback((_, call) => call.headers),
    {},
    { headers },
  );
const response = () => callMethod(provide('m').callback((_, call) => call.response));

const PAIRS = [
  ['X-A', '1'],
  ['x-a', ' 2 '],
  ['Cookie', 'a=1'],
  ['cookie', 'b=2'],
  ['Set-Cookie', 'c'],
  ['set-cookie', 'd'],
];

test.each([
  ['pairs', PAIRS],
  [
    'an object',
    {
      'X-A': ['1', '2'],
      cookie: 'a=1; b=2',
      'set-cookie': ['c', 'd'],
      gone: undefined,
      ':path': '/',
    },
  ],
  ['Headers', new Headers(PAIRS)],
])('headers given as %s read as Fetch reads them', (_, given) => {
  const [ours, fetchs] = [read(given), new Headers(PAIRS)].map((headers) => {
    const visited = [];
    headers.forEach((value, name) => void visited.push([name, value]));
    const lookups = ['x-A', 'cookie', 'constructor'].map((name) => [
      headers.get(name),
      headers.has(name),
    ]);
    return [
      lookups,
      visited,
      [...headers.keys()],
      [...headers.values()],
      headers.getSetCookie(),
      [...new Headers(headers)],
    ];
  });
  expect(ours).toEqual(fetchs);
});

test('without any they are empty, and they cannot be changed', () => {
  expect([...read(undefined)]).toEqual([]);
  expect(() => read({}).set('a', 'b')).toThrow('cannot be changed');
});

test.each(['a\r\nSet-Cookie: admin=1', 'a\0', 'Żółć'])(
  '%j cannot be the value of a header',
  (value) => {
    expect(() => response().headers.set('location', value)).toThrow(/^The header location has/);
    expect(() => response().headers.append(value, 'a')).toThrow('is not the name of a header');
  },
);

test.each([' a b\t', 'a', ' ', 'voil\xc3\xa0'])('%j is trimmed as Fetch trims it', (value) => {
  expect(read({ name: value }).get('name')).toBe(new Headers({ name: value }).get('name'));
});

test.each([99, 101, 600, 200.5, '201'])('%j cannot be the status', (status) => {
  expect(() => Object.assign(response(), { status })).toThrow('from 200 to 599');
});

test('a test can read what a method set, and siblings share the headers', () => {
  const inner = provide('inner').callback((_, call) =>
    call.response.headers.append('set-cookie', call.headers.get('x')),
  );
  const method = provide('m').callback((_, call) => {
    call.response.status = 201;
    call.call(inner);
  });
  const reply = { headers: new Headers() };
  callMethod(method, {}, { headers: { x: 'a=1' }, response: reply });
  expect([reply.status, reply.headers.getSetCookie()]).toEqual([201, ['a=1']]);
});
