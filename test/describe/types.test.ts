import { createApi, provide, topic } from 'mcbain';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import ts from 'typescript';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import ledger from '../../examples/ledger/index.js';
import { renderTypes } from '../../src/describe/types/render-types.js';

const typesOf = (...methods) =>
  renderTypes(toManifest(createApi({ name: 'A', topics: { T: topic({ methods }) } })));
const parse = (text) => ts.createSourceFile('a.d.ts', text, ts.ScriptTarget.Latest, true);

function nodesOf(root) {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

test('names its types as OpenAPI does', () => {
  const manifest = toManifest(ledger);
  const names = [...renderTypes(manifest).matchAll(/^export (?:type|interface) (\w+)/gm)];
  expect(names).toHaveLength(13);
  expect(Object.keys(toOpenAPI(manifest).components.schemas)).toEqual(
    expect.arrayContaining(names.map(([, name]) => name)),
  );
});

test('writes descriptions, errors, defaults and deprecations as JSDoc', () => {
  const text = typesOf(
    provide('take')
      .description(`
        Takes stock.

        Ask ann@example.com, or see \`@shop/stock\`.
      `)
      .param('count', { integer: true, default: 1 }, { description: 'How many.' })
      .param('since', v.optional(v.date(), new Date(0)), { deprecated: 'It is ignored.' })
      .param('key', { string: true, default: 'hunter2' }, { secret: true })
      .returns('integer', { description: 'What is left.' })
      .throws('OutOfStock', { status: 409, description: 'Too few are left.' })
      .deprecated('Use reserve.')
      .callback(() => 1),
  ).replace(/^ +/gm, '');
  expect(text).toContain(`/**
* Takes stock.
*
* Ask ann@example.com, or see \`@shop/stock\`.
*
* @returns What is left.
* @throws \`OutOfStock\` (409) Too few are left.
* @deprecated Use reserve.
*/
take: 't.take';`);
  expect(text).toContain('* How many.\n*\n* @default 1\n*/\ncount?:');
  expect(text).toContain(
    "* @default new Date('1970-01-01T00:00:00.000Z')\n* @deprecated It is ignored.\n*/\nsince?:",
  );
  expect(text).not.toContain('hunter2');
});

test.each([
  '*/ type A = 1; /*',
  '**//',
  'a *',
  '/',
  'a\n/ b\r/\u2028*/',
  "'; \\",
  '@internal\n*@deprecated {@link A}\n// @ts-nocheck',
  '\0\x1b\u202e\ud800',
  '__proto__',
])('the text %j stays text', (text) => {
  const shapeOf = (text) => {
    const inner = v.pipe(v.literal(text), v.description(text));
    const source = typesOf(
      provide('m')
        .description(text)
        .param('p', v.optional(v.object({ [`-${text}`]: inner }), { [`-${text}`]: text }), {
          deprecated: text,
        })
        .throws('Bad', { status: 400, description: text })
        .callback(() => 1),
    );
    const file = parse(Buffer.from(source).toString());
    const nodes = nodesOf(file);
    expect(file.parseDiagnostics).toEqual([]);
    expect(nodes.map((node) => node.text)).toEqual(expect.arrayContaining([text, `-${text}`]));
    return nodes.map((node) => [node.kind, ts.getJSDocTags(node).map((tag) => tag.tagName.text)]);
  };
  expect(shapeOf(text)).toEqual(shapeOf('plain'));
});

test('grows in step with the methods, and writes a shared schema once', () => {
  let deep = v.object({ leaf: v.string() });
  for (let depth = 0; depth < 30; depth++) deep = v.object({ left: deep, right: deep });
  const Item = v.pipe(v.object({ uniqueKey: v.string() }), v.title('Item'));
  const sized = (count) =>
    typesOf(
      ...Array.from({ length: count }, (_, index) =>
        provide(`m${1000 + index}`)
          .param('item', Item)
          .returns(Item)
          .callback(({ item }) => item),
      ),
    );
  const [none, hundred, thousand] = [1, 101, 1001].map(sized);
  expect(thousand.length - none.length).toBe(10 * (hundred.length - none.length));
  expect(thousand.match(/uniqueKey/g)).toHaveLength(1);
  const method = provide('m').param('deep', deep);
  expect(typesOf(method.callback(() => 1)).length).toBeLessThan(100_000);
});

const returning = (spec, name = 'm') =>
  provide(name)
    .returns(spec)
    .callback(() => 1);
const titled = (title, ...options) => v.pipe(v.union(options), v.title(title));

test('a union that contains itself is written without the loop', () => {
  const U = titled(
    'U',
    v.string(),
    v.lazy(() => U),
  );
  const A = titled(
    'A',
    v.string(),
    v.lazy(() => B),
  );
  const B = titled(
    'B',
    v.number(),
    v.lazy(() => A),
  );
  const Tree = titled('Tree', v.string(), v.array(v.lazy(() => Tree)));
  const text = typesOf(
    ...Object.entries({ U, A, B, Tree }).map(([name, spec]) => returning(spec, name)),
  );
  expect(text.match(/(?<=^export type )(U|A|B|Tree) =.*/gm)).toEqual([
    'A = string | number;',
    'B = number | string;',
    'Tree = string | Tree[];',
    'U = string;',
  ]);
});

test.each([
  [v.looseTuple, '[string, ...unknown[]]'],
  [v.tuple, '[string]'],
  [v.strictTuple, '[string]'],
])('only a loose tuple is open: %#', (tuple, type) => {
  const spec = tuple([v.string()]);
  expect(typesOf(returning(spec))).toContain(type);
  expect(
    typesOf(
      provide('m')
        .param('x', spec)
        .callback(() => 1),
    ),
  ).toContain(`x: readonly ${type};`);
});
