import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { build } from 'rolldown';
import { describe, expect, test } from 'vitest';
import { folderWith, node, PACKAGE, projectWith } from '../support/projects.js';

const DIST = join(PACKAGE, 'dist');
const read = (name) => readFileSync(resolve(DIST, name), 'utf8');
const scripts = readdirSync(DIST).filter((name) => /(?<!\.node)\.js$/.test(name));
/** A file that only passes on the exports of others has no code to map. */
const withCode = scripts.filter((name) => /^(?!import |export |$)/m.test(read(name)));
const mapOf = (name) => JSON.parse(read(/^\/\/# sourceMappingURL=(.*)$/m.exec(read(name))[1]));

// What esbuild's users add to ESM output, for CommonJS packages that require a Node built-in.
const REQUIRE =
  "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

/** Bundles a program, minified, into a folder that has no node_modules. */
function bundle(source, { format = 'esm', ...options } = {}) {
  const outfile = join(folderWith(), format === 'esm' ? 'main.mjs' : 'main.cjs');
  const { warnings } = buildSync({
    entryPoints: [join(projectWith({ 'main.js': source }), 'main.js')],
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    format,
    ...options,
  });
  expect(warnings).toEqual([]);
  return outfile;
}

describe('dist', () => {
  test('holds each source module once, apart from the standalone entries for browsers', () => {
    const sources = withCode.flatMap((name) =>
      /^(client|caller|query)\.js$/.test(name) ? [] : mapOf(name).sources,
    );
    expect(sources).toContain('../src/core/errors/errors.ts');
    expect(sources.filter((source) => source.includes('node_modules'))).toEqual([]);
    expect(sources.filter((source, index) => sources.indexOf(source) !== index)).toEqual([]);
  });

  test('has source maps that hold their sources, which the package lacks', () => {
    const notHeld = withCode
      .map(mapOf)
      .flatMap(({ sources, sourcesContent }) => sources.filter((_, at) => !sourcesContent[at]));
    expect(notHeld.filter((source) => source !== '../package.json')).toEqual([]);
  });

  test('has source maps that lead a stack trace to the line of source', async () => {
    const cwd = projectWith({ 'main.js': "import { provide } from 'mcbain'; provide('');" });
    const { stderr } = await node(['--enable-source-maps', 'main.js'], { cwd });
    const [, file, line] = /^ +at .*\((.*\.ts):(\d+):\d+\)$/m.exec(stderr);
    const { sources, sourcesContent } = mapOf('chunk-core.js');
    const source = sourcesContent[sources.findIndex((path) => resolve(DIST, path) === file)];
    expect(source.split('\n')[line - 1]).toContain('new DefinitionError');
  });

  test('builds no Unicode class while a command starts', () => {
    // V8 does so for each literal that it parses. In a string for `unicodePattern`, the backslash is doubled.
    for (const name of ['core', 'endpoint', 'terminal', 'program', 'tab', 'command', 'text'])
      expect(read(`chunk-${name}.js`).match(/.*(?<!\\)\\p\{.*/g), name).toBeNull();
  });

  test('hides no dependency from a bundler', () => {
    // `mcbain bundle` is in no program, and makes a `require` for those that it loads.
    const bundleable = scripts.filter((name) => !/^(chunk-)?bundle(-warm-up)?\.js$/.test(name));
    expect(bundleable.filter((name) => read(name).includes('createRequire'))).toEqual([]);
    // Only Node gets a `.node.js` facade. It leads to the `.cjs` file that a bundler gets instead.
    for (const name of readdirSync(DIST).filter((name) => name.endsWith('.node.js')))
      expect(read(name).match(/createRequire.*/g)).toEqual([
        expect.stringContaining(`('./${name.replace('.node.js', '.cjs')}')`),
      ]);
  });

  test("serves calls and the reference page where Node's modules are absent", async () => {
    const cwd = projectWith({
      'main.js': `process.getBuiltinModule('node:module').registerHooks({
          resolve(name, context, next) {
            const found = next(name, context);
            if (/^node:|\\.cjs$/.test(found.url)) throw new Error('There is no ' + name);
            return found;
          },
        });
        delete process.getBuiltinModule;
        const { createApi, provide, topic } = await import('mcbain');
        const { createHandler } = await import('mcbain/http');
        const methods = [provide('m').readonly().callback(() => 5)];
        const handle = createHandler(createApi({ name: 'A', topics: { T: topic({ methods }) } }));
        const page = await handle(new Request('http://localhost/', { headers: { accept: 'text/html' } }));
        console.log(await (await handle(new Request('http://localhost/t/m'))).json(), (await page.text()).slice(0, 15));`,
    });
    expect(await node(['main.js'], { cwd })).toMatchObject({ stdout: '5 <!doctype html>\n' });
  });
});

describe.each([
  ['ESM', {}],
  ['ESM with a `require` banner', { banner: { js: REQUIRE }, keepNames: true }],
  ['ESM with conditions of its own', { conditions: ['production'], minify: false }],
  ['CommonJS', { format: 'cjs' }],
])('a program bundled into one file, as %s', (_, options) => {
  const cwd = folderWith({ 'plugins/one.js': '', 'plugins/two.js': '' });
  const main = bundle(
    `import { createApi, provide, topic } from 'mcbain';
    import { runCli } from 'mcbain/cli';
    import { moduleNames } from 'mcbain/schemas';
    const methods = [
      provide('echo').description('Says it again.').param('value', 'hash').callback(({ value }) => value),
      provide('rows').callback(() => [{ a: '日本', b: 'x' }, { a: 'z', b: 'y' }]),
      provide('load').param('plugins', moduleNames({ from: 'plugins' })).callback(({ plugins }) => plugins.map(({ name }) => name)),
    ];
    runCli(createApi({ name: 'A', topics: { T: topic({ methods }) } }));`,
    options,
  );

  test.each([
    ['writes YAML', ['t.echo', '--value', '{"a":1}', '--format', 'yaml'], 'a: 1\n'],
    ['reads YAML', ['t.echo', '--value', 'a: [b, c]', '--json'], '{"a":["b","c"]}'],
    ['aligns wide characters', ['t.rows', '--format', 'text-pretty'], '日本  x\nz     y\n'],
    ['matches module names', ['t.load', '--plugins', 't*'], 'two\n'],
    ['prints help', ['t.echo', '--help'], 'Says it again.'],
    ['prints colours', ['t.echo', '--help'], '\x1b[1m', { FORCE_COLOR: '1' }],
  ])('%s', async (_, argv, expected, env = {}) => {
    expect(await node([main, ...argv], { cwd, env })).toEqual({
      code: 0,
      stdout: expect.stringContaining(expected),
      stderr: '',
    });
  });

  test('leaves out the TypeScript loader, which it does not use', () => {
    expect(read(main)).not.toContain('createJiti');
  });
});

test.each(['esm', 'cjs'])('a bundle in %s discovers TypeScript topics', async (format) => {
  const cwd = projectWith({
    'tsconfig.json': { compilerOptions: { baseUrl: '.' } },
    'seven.ts': 'export const n: number = 7;',
    'topics/t.ts': `import { provide, topic } from 'mcbain'; import { n } from 'seven';
      export default topic({ methods: [provide('m').callback(() => n)] });`,
  });
  const main = bundle(
    `import { createApi } from 'mcbain'; import { discoverTopics } from 'mcbain/discover';
    discoverTopics('topics').then((topics) => console.log(createApi({ name: 'A', topics }).call('t.m')));`,
    { format },
  );
  expect(await node([main], { cwd })).toEqual({ code: 0, stdout: '7\n', stderr: '' });
});

test('a bundle by Rolldown follows the lazy dependencies too', async () => {
  const cwd = projectWith({
    'main.js': `import { createApi, provide, topic } from 'mcbain'; import { runCli } from 'mcbain/cli';
      await runCli(createApi({ name: 'A', topics: { T: topic({ methods: [provide('m').callback(() => ({ a: 1 }))] }) } }));`,
  });
  const file = join(folderWith(), 'main.mjs');
  await build({
    input: join(cwd, 'main.js'),
    platform: 'node',
    output: { file, codeSplitting: false },
  });
  expect((await node([file, 't.m', '--format', 'yaml'])).stdout).toContain('a: 1');
});

test('tree-shaking keeps the brand of the error classes', async () => {
  const main = bundle(`import { NotFound } from 'mcbain';
    import { TransportError, McBainError } from 'mcbain/client';
    console.log(new NotFound('x') instanceof McBainError, new NotFound('x').name, new TransportError('x').name);`);
  expect((await node([main])).stdout).toBe('true NotFound TransportError\n');
});

test.each([{}, { keepNames: true }])(
  'a minified bundle writes the same reference page, with %o',
  async (options) => {
    const source = `import { createApi, provide, topic } from 'mcbain'; import { createHandler } from 'mcbain/http';
      const api = createApi({ name: 'A', topics: { T: topic({ methods: [provide('m').callback(() => 5)] }) } });
      createHandler(api)(new Request('http://localhost/', { headers: { accept: 'text/html' } }))
        .then((response) => response.text()).then(console.log);`;
    const plain = await node(['main.js'], { cwd: projectWith({ 'main.js': source }) });
    expect(plain.stdout).toContain('function curlOf(');
    expect(await node([bundle(source, options)])).toEqual(plain);
  },
);

test('an MCP server runs from a bundle', async () => {
  const file = bundle(`
    import { createApi, provide, topic } from 'mcbain';
    import { serveMcp } from 'mcbain/mcp';
    export { createHandler } from 'mcbain/http';
    const methods = [provide('five').returns('integer').callback(() => 5)];
    await serveMcp(createApi({ name: 'A', topics: { T: topic({ methods }) } }));`);
  const input = '{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"t_five"}}\n';
  const { stdout } = await node([file], { input });
  expect(JSON.parse(stdout).result.structuredContent).toEqual({ result: 5 });
});
