import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { minifySync } from 'rolldown/utils';
import { afterEach, describe, expect, test, vi } from 'vitest';

const ENTRY = `export * as v from 'valibot';
  export { programOf } from './src/core/compile/emit.ts';
  export { toNode } from './src/core/specs/to-node.ts';
  export { compiledNodes } from './scripts/compiled-nodes.js';
  export { isValibotsOwn } from './src/core/specs/libraries/valibot.ts';
  export { unknownCodeOf } from './src/core/compile/unknown-code.ts';
  export { apiOf, echo } from './test/support/apis.ts';`;
const ZOD = `export { string, object, int } from 'zod';`;

/** The text of this package, bundled with libraries whose source has gone through `edit`. */
async function bundle({ edit = undefined, filter = /valibot.dist.index/, more = '', ...options }) {
  const patch = ({ path }) => {
    const source = readFileSync(path, 'utf8');
    const contents = edit?.(source) ?? source;
    if (edit) expect(contents === source).toBe(false);
    return { contents };
  };
  const { outputFiles } = await build({
    stdin: { contents: ENTRY + more, resolveDir: process.cwd() },
    plugins: [{ name: 'patch', setup: (on) => on.onLoad({ filter }, patch) }],
    alias: { mcbain: './src/index.ts' },
    bundle: true,
    format: 'iife',
    globalName: 'bundled',
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

/** Each loaded copy has a console of its own, and has not warned yet. */
function load(text) {
  const warn = vi.fn();
  const copy = new Function('console', `${text}; return bundled;`)({ warn });
  return {
    ...copy,
    warnings: () => warn.mock.calls.flat(),
    call: (spec, x) => copy.apiOf(copy.echo({ x: spec })).safeCall('t.m', { x }),
    /** How many nodes the compiled code hands to their library. */
    slowNodes: (spec) =>
      String(copy.programOf(copy.toNode([spec], { unknown: 'strip' }))).split('~run').length - 1,
  };
}

const replacing = (from, to) => (source) => source.replaceAll(from, to);
const STRICTER = replacing('value.length < this.req', 'value.trim().length < this.req');
const user = (v) => v.object({ name: v.pipe(v.string(), v.minLength(2)), age: v.number() });
const ANN = { name: 'Ann', age: 3 };

afterEach(() => vi.unstubAllEnvs());

describe('all of valibot is compiled, without a warning', () => {
  test.each([
    ['with comments', { edit: replacing('return dataset;', '/*! ok */ return dataset; //! ok\n') }],
    ['with renamed variables', { edit: replacing(/\bdataset\b/g, 'state') }],
    ['minified by esbuild', { minify: true }],
    ['minified with its names kept', { minify: true, keepNames: true }],
    ['minified by oxc', {}, (text) => minifySync('bundle.js', text).code],
  ])('%s', async (_, options, minify = String) => {
    const { v, ...copy } = load(minify(await bundle(options)));
    expect(copy.compiledNodes().map(copy.unknownCodeOf).filter(Boolean)).toEqual([]);
    expect(copy.compiledNodes().every(copy.isValibotsOwn)).toBe(true);
    expect(copy.slowNodes(user(v))).toBe(0);
    expect(copy.call(user(v), ANN).ok).toBe(true);
    expect(copy.warnings()).toEqual([]);
  });
});

describe.each([false, true])('an edited valibot, with minify: %s', (minify) => {
  test('runs the changed action alone, and one warning names it and the remedy', async () => {
    const { v, ...copy } = load(await bundle({ edit: STRICTER, minify }));
    expect(copy.slowNodes(user(v))).toBe(1);
    expect(copy.call(user(v), ANN).ok).toBe(true);
    expect(copy.call(user(v), { ...ANN, name: 'A ' }).ok).toBe(false);
    expect(copy.warnings()).toEqual([
      expect.stringMatching(/of v.minLength is not .* slower.*valibot@1.*MCBAIN_NO_SPEED_WARNING/),
    ]);
  });

  test.each([
    ['pipe', 'for (const item of pipe$1) if', 'for (const item of [...pipe$1]) if', user, ANN],
    [
      'getDefault',
      'return typeof schema.default',
      'return schema && typeof schema.default',
      (v) => v.nullable(v.string(), 'a'),
      null,
    ],
    ['_isValidObjectKey', 'key !== "prototype"', 'key !== "admin"', (v) => v.looseObject({}), {}],
  ])('warns of %s', async (name, from, to, spec, value) => {
    const { v, ...copy } = load(await bundle({ edit: replacing(from, to), minify }));
    expect(copy.call(v.object({ a: v.number() }), { a: 1 }).ok).toBe(true);
    expect(copy.warnings()).toEqual([]);
    expect(copy.call(spec(v), value).ok).toBe(true);
    expect(copy.warnings()).toEqual([expect.stringContaining(`of v.${name} is not`)]);
  });

  test('has its way with a stricter comparison of literals', async () => {
    const edit = replacing('return value1 === value2 ||', 'return Object.is(value1, value2) ||');
    const { v, call, warnings } = load(await bundle({ edit, minify }));
    expect([0, -0].map((x) => call(v.literal(0), x).ok)).toEqual([true, false]);
    expect(warnings()).toEqual([expect.stringContaining('v._isSameValueZero')]);
  });

  test('has its own requirement called by compiled code', async () => {
    const edit = replacing('requirement: Number.isInteger', 'requirement: Number.isSafeInteger');
    const { v, ...copy } = load(await bundle({ edit, minify }));
    const spec = v.pipe(v.number(), v.integer());
    expect(copy.slowNodes(spec)).toBe(0);
    expect([1, 2 ** 60].map((x) => copy.call(spec, x).ok)).toEqual([true, false]);
    expect(copy.warnings()).toEqual([]);
  });
});

describe('the warning', () => {
  const edited = bundle({ edit: STRICTER });

  test('is given for an edited copy beside the installed one', async () => {
    const copy = load(await bundle({}));
    expect(copy.call(user(load(await edited).v), ANN).ok).toBe(true);
    expect(copy.warnings()).toEqual([expect.stringContaining('v.minLength')]);
  });

  test('is not given for what is never compiled', async () => {
    const { v, call, warnings } = load(await edited);
    const short = v.pipe(v.string(), v.minLength(1));
    const email = () => ({ kind: 'validation', type: 'email', reference: email, '~run': (d) => d });
    const specs = [
      v.pipe(v.string(), email(), v.check(Boolean), v.emoji()),
      { ...v.string(), '~run': ({ value }) => ({ typed: true, value }) },
      v.message(short, 'no'),
      v.fallback(v.string(), ''),
      v.intersect([short]),
      v.lazy(() => short),
      v.pipeAsync(short),
      { validate: Boolean },
    ];
    for (const spec of specs) expect((await call(spec, '😀')).ok).toBe(true);
    expect(warnings()).toEqual([]);
  });

  test('can be silenced', async () => {
    vi.stubEnv('MCBAIN_NO_SPEED_WARNING', '1');
    const { v, call, warnings } = load(await edited);
    expect(call(user(v), ANN).ok).toBe(true);
    expect(warnings()).toEqual([]);
  });

  test('goes to standard error alone', async () => {
    const script = `${await edited}; const { v, apiOf, echo } = bundled;
      apiOf(echo({ x: v.pipe(v.string(), v.minLength(1)) })).call('t.m', { x: 'a' });`;
    const output = await new Promise((resolve) =>
      execFile(process.execPath, (...result) => resolve(result)).stdin.end(script),
    );
    expect(output).toEqual([null, '', expect.stringMatching(/^mcbain: The code of .*\n$/)]);
  });
});

describe('Zod', () => {
  const later = { edit: replacing(/minor: \d+/g, 'minor: 99'), filter: /core.versions\.js/ };
  const userOf = ({ object, string, int }) => object({ name: string().min(2), age: int() });

  test('is compiled when minified', async () => {
    const copy = load(await bundle({ more: ZOD, minify: true }));
    expect(copy.slowNodes(userOf(copy))).toBe(0);
    expect(copy.call(userOf(copy), ANN).ok).toBe(true);
    expect(copy.warnings()).toEqual([]);
  });

  test('of a later version validates, with one warning if a schema could be compiled', async () => {
    const copy = load(await bundle({ ...later, more: ZOD }));
    expect(copy.call(copy.string().refine(Boolean), 'a').ok).toBe(true);
    expect(copy.warnings()).toEqual([]);
    expect(copy.slowNodes(userOf(copy))).toBe(1);
    expect([ANN, {}].map((x) => copy.call(userOf(copy), x).ok)).toEqual([true, false]);
    expect(copy.warnings()).toEqual([expect.stringMatching(/Zod 4.99 is later .*zod@4\.\d/)]);
  });
});
