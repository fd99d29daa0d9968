import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { node, projectWithLock, ROOT } from '../../support/projects.js';

const FIXTURE = `${ROOT}test/system/library-versions/fixture`;
const read = (path) => readFileSync(path, 'utf8');
const VERSIONS = Object.entries(JSON.parse(read(`${FIXTURE}/package.json`)).dependencies).map(
  ([alias, target]) => [alias, target.split('@').at(-1)],
);
const isUnreadable = ([alias]) => alias.endsWith('-unreadable');
const SUPPORTED = VERSIONS.filter((entry) => !isUnreadable(entry));

let cwd = '';
beforeAll(async () => {
  cwd = await projectWithLock(FIXTURE);
}, 600_000);

test('the table in the docs lists the versions that are tested', () => {
  const rows = read(`${ROOT}/docs/specs.md`).matchAll(/^\| (.+?) +\| ([\d.]+) +\| ([\d.]+) +\|/gm);
  const listed = [...rows].flatMap(([, library, oldest, newest]) => {
    const name = library.toLowerCase().replace(' ', '-');
    return [
      [`${name}-oldest`, oldest],
      [`${name}-newest`, newest],
    ];
  });
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(SUPPORTED));
});

test('the lock has those versions, and names no registry', () => {
  const lock = read(`${FIXTURE}/package-lock.json`);
  const { packages } = JSON.parse(lock);
  expect(VERSIONS.map(([alias]) => [alias, packages[`node_modules/${alias}`].version])).toEqual(
    VERSIONS,
  );
  expect(lock).not.toContain('"resolved"');
});

describe.each(VERSIONS)('%s (%s)', (alias) => {
  const isReadable = !isUnreadable([alias]);
  const hidesAll = !isReadable || alias.startsWith('zod-3');
  const redacted = hidesAll ? '*** has ***' : 'alice has ***';
  const order = { name: 'Al', count: 3, colour: 'red', tags: ['a'] };
  let seen = {};
  let warnings = [];
  beforeAll(async () => {
    const { code, stdout, stderr } = await node(['observe.js', alias], { cwd });
    expect(code, stderr).toBe(0);
    seen = JSON.parse(stdout);
    warnings = stderr.split('\n').filter(Boolean);
  });

  test('accepts a valid value, and rejects each fault at its path', () => {
    expect(seen.accepted).toEqual(order);
    expect(seen.missing).toMatchObject([{ path: ['order'], rule: 'required(1)' }]);
    expect(seen.refused.map((issues) => issues[0].path.join('.'))).toEqual([
      'order.name',
      'order.count',
      'order.count',
      'order.colour',
      'order.tags.0',
    ]);
  });

  test('keeps a secret out of logs, errors and rejects', () => {
    expect(seen.fault).toMatchObject({
      status: 500,
      logs: [redacted],
      faults: [expect.stringContaining(redacted)],
    });
    expect(seen.error).toMatchObject({ status: 409, body: { detail: redacted } });
    expect(seen.reject).toMatchObject({
      status: 400,
      body: { issues: [{ path: ['login', 'pin'] }] },
    });
    expect(seen.terminal).toContain(`ERROR 500: ${redacted}`);
    expect(JSON.stringify(seen)).not.toContain('hunter2');
  });

  test("keeps a secret's default and examples out of the manifest and the manuals", () => {
    for (const text of [JSON.stringify(seen.params), ...seen.manuals]) {
      expect(text).toContain('login');
      expect(text).not.toContain('preset-pin');
    }
  });

  if (!isReadable) {
    test('warns once of each parameter, and declares none secret', () => {
      expect(warnings.map((line) => /parameter (\w+) of method (t\.\w+)/.exec(line)[1])).toEqual([
        'order',
        'login',
        'when',
        'big',
      ]);
      const [, oldest] = SUPPORTED.find(([name]) => name === alias.replace(/\w+$/, 'oldest'));
      expect(warnings[0]).toContain(`from ${oldest}`);
      expect(JSON.stringify(seen.params)).not.toContain('"secret":');
    });
    return;
  }

  test('is described, without a warning', () => {
    const [{ required, schema }] = seen.params;
    expect([required, warnings]).toEqual([true, []]);
    expect(schema.properties).toMatchObject({
      name: { type: 'string', 'x-declared': { minLength: 2 }, description: 'Who ordered' },
      count: { type: 'integer', minimum: 1, maximum: 9 },
      colour: { enum: expect.arrayContaining(['red', 'blue']) },
      tags: { type: 'array', items: { type: 'string' } },
      gift: { type: 'boolean' },
    });
    expect(schema.required.toSorted()).toEqual(['colour', 'count', 'name', 'tags']);
    for (const manual of seen.manuals) expect(manual).toContain('Who ordered');
  });

  test('decodes text and JSON', () => {
    expect(JSON.parse(seen.fromFlags)).toEqual([200, 'OK', { ...order, gift: true }]);
    expect(seen.fromText).toBe('2020 9007199254740994\n');
    expect(seen.fromJson.body).toBe('2020 9007199254740994');
  });
});
