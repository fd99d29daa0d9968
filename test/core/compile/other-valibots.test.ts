import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import * as installed from 'valibot';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { programOf } from '../../../src/core/compile/emit.js';
import { rejectsOf } from '../../support/apis.js';

// The warnings have tests of their own.
beforeEach(() => void vi.stubEnv('MCBAIN_NO_SPEED_WARNING', '1'));

const ENTRY = `export * as v from 'valibot';
  export { createApi, provide, topic } from './src/index.ts';
  export { programOf } from './src/core/compile/emit.ts';
  export { moduleText, sourcesOf } from './cli/mcbain/validators-module.ts';`;

/** This package bundled with a valibot in whose source `from` is replaced by `to`. */
async function bundleWith({ from = '', to = '', minify = false }) {
  const patch = ({ path }) => {
    const source = readFileSync(path, 'utf8');
    expect(source).toContain(from);
    return { contents: source.replaceAll(from, to) };
  };
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: process.cwd() },
    plugins: [{ name: 'patch', setup: (on) => on.onLoad({ filter: /valibot.dist.index/ }, patch) }],
    bundle: true,
    format: 'iife',
    globalName: 'bundled',
    write: false,
    minify,
  });
  return new Function(`${outputFiles[0].text}; return bundled;`)();
}

function apiIn({ createApi, provide, topic }, spec, validators) {
  const method = provide('m')
    .param('x', spec)
    .callback(({ x }) => x);
  return createApi({ name: 'Test', topics: { T: topic({ methods: [method] }) }, validators });
}

const common = (v) =>
  v.strictObject({
    name: v.pipe(v.string(), v.trim(), v.minLength(1), v.email()),
    counts: v.optional(v.array(v.pipe(v.number(), v.integer(), v.maxValue(9))), []),
    pay: v.variant('by', [
      v.object({ by: v.literal('card') }),
      v.object({ by: v.picklist(['cash']) }),
    ]),
    pair: v.nullish(v.tuple([v.boolean(), v.union([v.null(), v.date()])])),
  });

describe('valibot 1.6 is compiled', () => {
  test('as CommonJS', () => {
    expect(programOf(common(createRequire(import.meta.url)('valibot'))).hasEffects).toBe(false);
  });

  test.each([false, true])('in a bundle, with minify: %s', async (minify) => {
    const { v, programOf } = await bundleWith({ minify });
    expect(programOf(v.record(v.string(), common(v))).hasEffects).toBe(false);
  });
});

describe.each([
  {
    name: 'action',
    from: 'dataset.value.length < this.requirement',
    to: 'dataset.value.trim().length < this.requirement',
    spec: (v) => v.pipe(v.string(), v.minLength(2)),
    value: 'a ',
  },
  {
    name: 'schema',
    from: 'if (typeof dataset.value === "string") dataset.typed',
    to: 'if (typeof dataset.value === "string" && dataset.value !== "no") dataset.typed',
    spec: (v) => v.array(v.string()),
    value: ['no'],
  },
  {
    name: 'requirement',
    from: 'requirement: Number.isInteger',
    to: 'requirement: Number.isSafeInteger',
    spec: (v) => v.pipe(v.number(), v.integer()),
    value: 2 ** 60,
  },
  {
    name: 'pipe',
    from: 'for (const item of pipe$1) if',
    to: 'for (const item of [...pipe$1, maxLength(3)]) if',
    spec: (v) => v.pipe(v.string(), v.trim()),
    value: 'long',
  },
  {
    name: 'lazy',
    from: 'return this.getter(dataset.value)["~run"]',
    to: 'return (dataset.value === "no" ? never() : this.getter(dataset.value))["~run"]',
    spec: (v) => v.lazy(() => v.string()),
    value: 'no',
  },
])('a valibot with a stricter $name', ({ spec, value, ...patch }) => {
  test.each([false, true])('has its way, with minify: %s', async (minify) => {
    const [plain, patched] = await Promise.all([
      bundleWith({ minify }),
      bundleWith({ ...patch, minify }),
    ]);
    expect(installed.is(spec(installed), value)).toBe(true);
    const text = plain.moduleText(plain.sourcesOf(apiIn(plain, spec(plain.v))));
    const aheadOfTime = new Function(text.replace('export default', 'return'))();
    for (const validators of [undefined, aheadOfTime]) {
      const { error } = apiIn(patched, spec(patched.v), validators).safeCall('t.m', { x: value });
      expect(error?.code).toBe('BadRequest');
    }
    // As a second copy, beside the installed one.
    expect(rejectsOf({ x: spec(patched.v) }, { x: value })).not.toBe(null);
  });
});

test('a valibot that copies fewer keys has its way', async () => {
  const patched = await bundleWith({ from: 'key !== "prototype"', to: 'key !== "admin"' });
  const spec = patched.v.record(patched.v.string(), patched.v.any());
  expect(apiIn(patched, spec).call('t.m', { x: { admin: 1, a: 1 } })).toEqual({ a: 1 });
  expect(programOf(spec)).toBeUndefined();
});
