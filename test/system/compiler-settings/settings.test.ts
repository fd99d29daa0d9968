import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { node, projectWith, TSC } from '../../support/projects.js';

const uses = readFileSync(new URL('uses.ts', import.meta.url));

describe.each([5, 7])('TypeScript %i', { timeout: 300_000 }, (version) => {
  test.each([
    { strict: false },
    { strict: false, strictNullChecks: true },
    { strict: true, strictNullChecks: false },
    { strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true },
  ])('gives the same types with %j', async (settings) => {
    const compilerOptions = { module: 'nodenext', skipLibCheck: true, noEmit: true, ...settings };
    const files = { 'uses.ts': uses, 'tsconfig.json': { compilerOptions } };
    const cwd = projectWith(files, ['zod', '@tanstack/query-core']);
    expect(await node([TSC[version]], { cwd })).toMatchObject({ code: 0, stdout: '' });
  });
});
