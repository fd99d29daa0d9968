import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith, mcbain, node, projectWith, ROOT, writeFiles } from '../support/projects.js';

const topicOf = (code, result) => `import { createApi, provide, topic } from 'mcbain';
${code}
const T = topic({ methods: [provide('m').callback(() => ${result})] });`;
const apiOf = (code, result) =>
  `${topicOf(code, result)}\nexport default createApi({ name: 'A', topics: { T } });`;
const call = (folder, file = 'api.ts') =>
  mcbain(['call', '--api', `${folder}/${file}`, 't.m'], { cwd: folderWith() });
const prints = (text) => ({ code: 0, stdout: `${text}\n`, stderr: '' });
const config = (compilerOptions) => ({ compilerOptions });

describe.concurrent('path aliases', () => {
  const ALIAS = config({ paths: { '@/*': ['./src/*'] } });
  const seven = { 'src/n.ts': 'export const n: number = 7;' };
  const importing = (name) => apiOf(`import { n } from '${name}';`, 'n');

  test.each([
    ['paths', '@/n', { 'tsconfig.json': ALIAS }],
    ['a .js name for a .ts file', '@/n.js', { 'tsconfig.json': ALIAS }],
    ['baseUrl', 'n', { 'tsconfig.json': config({ baseUrl: 'src' }) }],
    ['a second target', 'x', { 'tsconfig.json': config({ paths: { x: ['./no', './src/n'] } }) }],
    [
      'a BOM, comments, CRLF and trailing commas',
      '@/n',
      {
        'tsconfig.json':
          '\ufeff{ // a\r\n"compilerOptions": { /* b */ "paths": { "@/*": ["./src/*",], }, }, }',
      },
    ],
    [
      'a list in extends',
      '@/n',
      {
        'tsconfig.json': { extends: ['./config/a.json', './config/b'] },
        'config/a.json': config({ paths: { '@/*': ['./no/*'] } }),
        'config/b.json': `\ufeff${JSON.stringify(config({ paths: { '@/*': ['../src/*'] } }))}`,
      },
    ],
    [
      'a package in extends',
      '@/n',
      {
        'tsconfig.json': { extends: '@acme/base' },
        'node_modules/@acme/base/tsconfig.json': config({
          paths: { '@/*': [`\${configDir}/src/*`] },
        }),
      },
    ],
    [
      'the tsconfig.json nearest each module',
      '@/n',
      {
        'tsconfig.json': config({ paths: { '@/*': ['./lib/*'] } }),
        'lib/tsconfig.json': config({ paths: { '@/*': ['../src/*'] } }),
        'lib/n.ts': "export { n } from '@/n';",
      },
    ],
    ['no alias, and a missing base', './src/n', { 'tsconfig.json': { extends: 'absent' } }],
  ])('%s', async (_, name, files) => {
    const folder = projectWith({ ...seven, 'api.ts': importing(name), ...files });
    expect(await call(folder)).toEqual(prints(7));
  });

  test.each(['@/', '#', '~/'])('%s in a JavaScript module', async (prefix) => {
    const folder = projectWith({
      ...seven,
      'tsconfig.json': config({ paths: { [`${prefix}*`]: ['./src/*'] } }),
      'api.js': importing(`${prefix}n`),
    });
    expect(await call(folder, 'api.js')).toEqual(prints(7));
  });

  test('in a dynamic import of a discovered topic', async () => {
    const folder = projectWith({
      ...seven,
      'tsconfig.json': ALIAS,
      'topics/t.ts': `${topicOf('', "import('@/n').then(({ n }) => n)")} export default T;`,
      'main.js': `import { createApi } from 'mcbain'; import { discoverTopics } from 'mcbain/discover';
        const topics = await discoverTopics(new URL('./topics', import.meta.url));
        console.log(await createApi({ name: 'A', topics }).call('t.m'));`,
    });
    expect(await node([`${folder}/main.js`])).toEqual(prints(7));
  });

  test.each([
    [{ extends: 'absent' }, /tsconfig.json could not be used.*absent/],
    [Buffer.from(`\ufeff${JSON.stringify(ALIAS)}`, 'utf16le'), /tsconfig.json.*UTF-16/],
  ])('names a tsconfig.json that cannot be used (%#)', async (tsconfig, message) => {
    const folder = projectWith({ ...seven, 'tsconfig.json': tsconfig, 'api.ts': importing('@/n') });
    expect((await call(folder)).stderr).toMatch(message);
  });
});

describe.concurrent('decorators', () => {
  const EXPERIMENTAL = config({ experimentalDecorators: true, emitDecoratorMetadata: true });
  const STANDARD = apiOf(
    `const twice = (f: any, _: unknown) => () => f() * 2;
    const next = () => (n: number) => n + 1;
    const ten = () => ({ init: () => 10 });
    const named = (C: any, { name }: any) => class extends C { name = name; };
    export @named class A { @next a = 1; @ten accessor b = 0; @twice c() { return 4; } }
    const a: any = new A();`,
    '[a.name, a.a, a.b, a.c()].join()',
  );
  const noting = (members) =>
    apiOf(
      `const seen: string[] = [];
      (Reflect as any).metadata = (key: string, types: any) => () => {
        if (key === 'design:paramtypes') seen.push(types[0].name);
      };
      const note = (text: string) => () => { seen.push(text); };
      class Db {}
      @note('class') class A { ${members} }
      new A();`,
      'seen.sort().join()',
    );
  const PARAMETER = "constructor(@note('parameter') db?: Db) {}";
  const FIELD = "@note('field') a = 1;";
  const project = (tsconfig, source, dependencies = ['typescript']) =>
    projectWith({ 'tsconfig.json': tsconfig, 'api.ts': source }, dependencies);

  test('standard ones run', async () => {
    expect(await call(project({}, STANDARD))).toEqual(prints('A,2,10,8'));
  });

  test('experimental ones run, with parameters, fields and metadata', async () => {
    expect(await call(project(EXPERIMENTAL, noting(PARAMETER + FIELD)))).toEqual(
      prints('Db,class,field,parameter'),
    );
  });

  test('experimental ones on classes and parameters need no TypeScript', async () => {
    expect(await call(project(EXPERIMENTAL, noting(PARAMETER), []))).toEqual(
      prints('Db,class,parameter'),
    );
  });

  test('a change of kind is not hidden by the cache', async () => {
    const source = apiOf(
      'let count = 0; const note = (...all: unknown[]) => { count = all.length; }; class A { @note m() {} }',
      'count',
    );
    const folder = project({}, source);
    expect(await call(folder)).toEqual(prints(2));
    expect(await call(writeFiles(folder, { 'tsconfig.json': EXPERIMENTAL }))).toEqual(prints(3));
  });

  test.each([
    ['a standard one on a parameter', {}, noting(PARAMETER), /decorator at .*api.ts:8.*experim/],
    ['one on a private field', EXPERIMENTAL, noting("@note('') #a = 1;"), /decorator at .*none/],
    ['one of an unknown kind', { extends: 'absent' }, STANDARD, /decorators.*absent/],
    ['a standard one without TypeScript', {}, STANDARD, /decorators.*npm install/, []],
    ['one on a field without TypeScript', EXPERIMENTAL, noting(FIELD), /decorators.*npm/, []],
  ])('%s is named', async (_, tsconfig, source, message, dependencies = undefined) => {
    expect((await call(project(tsconfig, source, dependencies))).stderr).toMatch(message);
  });

  test('with TypeScript 7 alone, the message says what to install', async () => {
    const folder = project({}, STANDARD, []);
    symlinkSync(`${ROOT}/node_modules/typescript-7`, `${folder}/node_modules/typescript`);
    expect((await call(folder)).stderr).toMatch(/decorators.*@typescript\/typescript6/);
  });

  test('one in JavaScript is named', async () => {
    const folder = projectWith({ 'api.js': apiOf('const d = () => {};\n@d class A {}', '1') });
    expect((await call(folder, 'api.js')).stderr).toMatch(/decorators/);
  });

  test('an @ in a comment or a string is none', async () => {
    const source = apiOf('/** @example */\nconst text: string = `\n@a class`;', 'text.trim()');
    expect(await call(project({}, source, []))).toEqual(prints('@a class'));
  });
});
