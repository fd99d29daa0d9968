import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { largeApi } from '../support/large-api.js';
import { EXAMPLES, node, projectWith, TSC } from '../support/projects.js';

const compilerOptions = {
  strict: true,
  module: 'nodenext',
  declaration: true,
  skipLibCheck: true,
  outDir: 'out',
  types: [],
};

describe.concurrent.each([5, 7])('TypeScript %i', { timeout: 300_000 }, (version) => {
  const compile = (cwd) => node([TSC[version]], { cwd });

  test.each([
    [20, 50],
    [1, 1000],
  ])('exports %i topics of %i methods with declarations', async (topics, methods) => {
    const cwd = projectWith({
      'api.ts': largeApi(topics, methods),
      'tsconfig.json': { compilerOptions },
    });
    expect(await compile(cwd)).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(`${cwd}/out/api.d.ts`, 'utf8')).toContain('"t0.m49"');
  });

  test('gives one short error for each mistake', async () => {
    const cwd = projectWith({
      'tsconfig.json': { compilerOptions },
      'math.ts': readFileSync(`${EXAMPLES}/my-api/math.ts`),
      'wrong.ts': `import { createApi } from 'mcbain'; import math from './math.js';
        const api = createApi({ name: 'A', topics: { math, other: math } });
        api.call('math.ad', { one: 1, two: 2 });
        api.call('math.add', { one: 1 });
        api.call('math.add', { one: 1, two: 2, tow: 2 });
        api.call('math.add', { one: 1, two: '2' });`,
    });
    const errors = (await compile(cwd)).stdout.trim().split(/\n(?=\S)/);
    expect(errors).toEqual(
      [
        /"math.ad"/,
        /'two' is missing/,
        /'tow' does not exist/,
        /'string' is not assignable to type 'number'/,
      ].map((text) => expect.stringMatching(text)),
    );
    expect(Math.max(...errors.map((error) => error.length))).toBeLessThan(300);
  });
});
