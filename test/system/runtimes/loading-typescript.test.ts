// Node imports TypeScript itself, but only some of it.
import { beforeAll, describe, expect, it } from 'vitest';
import { projectWithInstall, run, writeFiles } from '../../support/projects.js';
import { findNode } from './programs.js';

const apiOf = (imports) => `import { createApi, provide, topic } from 'mcbain';
${imports}
const T = topic({ methods: [provide('m').callback(() => n)] });
export default createApi({ name: 'A', topics: { T } });`;
const ENUM = 'enum E { A = 7 }\nexport const n = E.A;';
const SEVEN = 'export interface N {}\nexport const n: number = 7;';
const DECORATED = 'export const n = new A().m();';

const PROJECTS = {
  'types alone': { 'n.ts': SEVEN },
  'an enum': { 'n.ts': ENUM },
  'a parameter property': {
    'n.ts': 'export const { n } = new (class { constructor(public n: number) {} })(7);',
  },
  'a namespace': { 'n.ts': 'namespace N { export const n = 7; }\nexport const n = N.n;' },
  'a cast in angle brackets': { 'n.ts': 'export const n = <number>7;' },
  'import = require': {
    'n.ts': "import seven = require('./seven.cjs');\nexport const n = seven.n;",
    'seven.cjs': 'exports.n = 7;',
  },
  'a standard decorator': {
    'n.ts': `const d = (..._: unknown[]) => () => 7;\nclass A { @d m() {} }\n${DECORATED}`,
  },
  'an experimental decorator': {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'n.ts': `const d = (..._: unknown[]) => ({ value: () => 7 });\nclass A { @d m() {} }\n${DECORATED}`,
  },
  'a type imported as a value': {
    'n.ts': "import { N, n as seven } from './seven.ts';\nexport const n: N = seven;",
    'seven.ts': SEVEN,
  },
  'a type imported as a value from a package': {
    'n.ts': "import { GenericSchema } from 'valibot';\nexport const n: GenericSchema | 7 = 7;",
  },
  'a type imported as a value from CommonJS': {
    'n.ts': "import { N, seven } from './seven.cjs';\nexport const n: N = seven;",
    'seven.cjs': 'exports.seven = 7;',
  },
  'a type exported as a value': { 'n.ts': 'type N = 7;\nconst n: N = 7;\nexport { N, n };' },
  'JSON without an attribute': {
    'n.ts': "import seven from './seven.json';\nexport const n: number = seven.n;",
    'seven.json': { n: 7 },
  },
  'an import without an extension': { 'n.ts': "export * from './seven';", 'seven.ts': SEVEN },
  'a .js name for a .ts file': { 'n.ts': "export * from './seven.js';", 'seven.ts': SEVEN },
  'a path alias': {
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'n.ts': "export * from '@/seven';",
    'src/seven.ts': SEVEN,
  },
  'a package of TypeScript': {
    'n.ts': "export * from 'seven';",
    'node_modules/seven/package.json': { type: 'module', exports: './index.ts' },
    'node_modules/seven/index.ts': SEVEN,
  },
  'ES syntax in a CommonJS package': {
    'n.ts': "import seven from './old/seven.ts';\nexport const n = seven;",
    'old/package.json': { type: 'commonjs' },
    'old/seven.ts': 'export default 7 as number;',
  },
  'an enum behind more JavaScript': {
    'n.ts': "export * from './between.js';",
    'between.js': "export * from './seven.mts';",
    'seven.mts': ENUM,
  },
  'an enum, with await import()': {
    'api.js': apiOf("const { n } = await import('./n.ts');"),
    'n.ts': ENUM,
  },
};

let project: string;
let count = 0;
beforeAll(() => {
  project = projectWithInstall({}, ['typescript']);
});

describe.each([
  ['this Node', () => process.execPath],
  ['Node 22', () => findNode(22)],
  ['Node 24', () => findNode(24)],
])('on %s', (_, findProgram) => {
  function call(files) {
    const cwd = writeFiles(`${project}/${++count}`, {
      'api.js': apiOf("import { n } from './n.ts';"),
      ...files,
    });
    const bin = `${project}/node_modules/mcbain/dist/bin.js`;
    return run(findProgram(), [bin, 'call', './api.js', 't.m'], { cwd });
  }

  it.concurrent.each(Object.keys(PROJECTS))('JavaScript imports TypeScript: %s', async (name) => {
    const { code, stdout, stderr } = await call(PROJECTS[name]);
    expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: '7\n' });
  });

  it('names the place of a syntax error in TypeScript', async () => {
    expect((await call({ 'n.ts': '\nexport const n: = 7;' })).stderr).toMatch(/n\.ts:2/);
  });

  it('names a missing export in JavaScript', async () => {
    const files = { 'api.js': apiOf("import { n } from './n.js';"), 'n.js': 'export {};' };
    expect((await call(files)).stderr).toContain("does not provide an export named 'n'");
  });

  it('runs a module once if it throws a SyntaxError of its own', async () => {
    const { stdout, stderr } = await call({
      'api.js': "console.log('ran'); JSON.parse('export');",
    });
    expect(stdout).toBe('ran\n');
    expect(stderr).toContain('not valid JSON');
  });
});
