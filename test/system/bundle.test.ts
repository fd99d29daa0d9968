import { copyFileSync, cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  EXAMPLES,
  folderWith,
  mcbain,
  node,
  projectWith,
  ROOT,
  run,
  start,
  writeFiles,
} from '../support/projects.js';

const bundle = (cwd, entry = 'main.ts') => mcbain(['bundle', entry, '--out', 'out/tool'], { cwd });

/** Bundles a project, and copies the result to a folder without node_modules or sources. */
async function installed(cwd, entry, files = {}) {
  const { code, stderr } = await bundle(cwd, entry);
  expect(code, stderr).toBe(0);
  const home = folderWith(files);
  const file = join(home, 'tool');
  copyFileSync(join(cwd, 'out/tool'), file);
  const env = { HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: home, NODE_PATH: '' };
  const tool = (argv, more) => run(file, argv, { cwd: home, env: { ...env, ...more } });
  return {
    home,
    file,
    tool,
    warnings: stderr,
    out: async (...given) => (await tool(...given)).stdout,
  };
}

const program = (callback, before = '', options = '{}') => `
import { provide } from 'mcbain';
import { runCli } from 'mcbain/cli';
${before}
await runCli(provide('tool').callback(${callback}), ${options});`;

describe('the file tool as one file', async () => {
  const cwd = projectWith({ 'package.json': { type: 'module', sideEffects: false } });
  cpSync(`${EXAMPLES}/file-tool`, cwd, { recursive: true });
  const made = await installed(cwd, 'main.ts', { 'docs/日本.txt': 'abc' });

  test('prints in every format', async () => {
    for (const [format, text] of Object.entries({
      text: /^日本.txt\t3/,
      'text-pretty': /^name {6}size.*\n日本.txt {5}3/,
      json: /^\[200,"OK",\[\{"name":"日本.txt"/,
      yaml: /- name: 日本.txt/,
      csv: /^name,size.*\n日本.txt,3/,
    }))
      expect(await made.out(['files', 'list', 'docs', '--format', format])).toMatch(text);
    expect(made.warnings).toBe('');
  });

  test('has help, colour, a version, a man page and errors', async () => {
    expect(await made.out(['--help'], { FORCE_COLOR: '1' })).toContain('\x1b[1mUsage:');
    expect(await made.out(['-v'])).toBe('file-tool 1.0.0\n');
    expect(await made.out(['--man'])).toContain('.SS "largest"');
    expect(await made.tool(['files', 'lst'])).toMatchObject({
      code: 104,
      stderr: expect.stringContaining('Did you mean list?'),
    });
  });

  test('speaks French', async () => {
    expect(await made.out(['--help'], { LANGUAGE: 'fr', LANG: 'fr_FR.UTF-8' })).toContain(
      'Sous-commandes',
    );
    expect(await made.out(['--man', '--lang', 'fr'])).toContain('FICHIERS');
  });

  test('reads config, and completes', async () => {
    writeFiles(made.home, { 'file-tool.conf': '[profile=data]\nformat = csv\n' });
    expect(await made.out(['files', 'list', 'docs', '--config-profile', 'data'])).toMatch(/^name,/);
    expect(await made.out([], { COMP_LINE: 'file-tool lar', COMP_POINT: '13' })).toContain(
      'largest',
    );
    expect(await made.out(['completion', 'zsh'])).toContain('compdef');
  });

  test('undoes', async () => {
    writeFiles(made.home, { 'old.txt': '' });
    expect(await made.tool(['files', 'rename', 'old', 'new', 'old.txt'])).toMatchObject({
      code: 0,
    });
    expect(existsSync(join(made.home, 'old.txt'))).toBe(false);
    expect(await made.tool(['--undo'])).toMatchObject({ code: 0 });
    expect(existsSync(join(made.home, 'old.txt'))).toBe(true);
  });

  test("holds no optional peer, and none of the builder's paths", () => {
    const text = readFileSync(made.file, 'utf8');
    expect(text).toContain("Cannot find package '@nats-io/transport-node'");
    expect(text).not.toContain(ROOT);
  });

  test('runs as an ES module too, and on another build of Node', async () => {
    const text = readFileSync(made.file, 'utf8');
    const other = text.replace(`"${process.version},`, '"v0,');
    expect(other).not.toBe(text);
    const cwd = folderWith({ 'package.json': { type: 'module' }, tool: text, 'other.cjs': other });
    for (const name of ['tool', 'other.cjs'])
      expect((await node([name, '-v'], { cwd })).stdout).toBe('file-tool 1.0.0\n');
  });

  test('V8 accepts its code cache', async () => {
    const cwd = folderWith({
      'spy.cjs': `const vm = require('node:vm');
        vm.Script = class extends vm.Script { constructor(...given) { super(...given); console.log(this.cachedDataRejected); } };`,
    });
    expect((await node(['-r', './spy.cjs', made.file, '-v'], { cwd })).stdout).toBe(
      'false\nfile-tool 1.0.0\n',
    );
  });
});

test('validators are compiled ahead of time, and bundling runs no method and nothing after runCli', async () => {
  const cwd = projectWith({
    'main.ts': `
      import { writeFileSync } from 'node:fs';
      import { provide } from 'mcbain';
      import { runCli } from 'mcbain/cli';
      import * as v from 'valibot';
      const method = provide('tool')
        .param('n', v.optional(v.pipe(v.number(), v.minValue(1)), 1))
        .param('word', { min_length: 2 })
        .returns('integer')
        .callback(({ n }) => (writeFileSync('ran', ''), n));
      if (process.env.NO_EVAL) globalThis.Function = new Proxy(Function, { construct: () => process.exit(7) });
      await runCli(method);
      writeFileSync('after', '');`,
  });
  const { tool } = await installed(cwd);
  expect(['ran', 'after'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  expect(await tool(['-n', '2'], { NO_EVAL: '1' })).toMatchObject({ code: 0, stdout: '2\n' });
  expect((await tool(['-n', '0'])).stderr).toContain('-n: must be at least 1');
});

test('discoverTopics is resolved when bundling, and a lazy API is not evaluated before it is needed', async () => {
  const topicOf = (name) => `import { provide, topic } from 'mcbain';
    export default topic({ methods: [provide('${name}').callback(async () => (await import('../late.js')).default)] });`;
  const cwd = projectWith({
    'main.ts': "import { runCli } from 'mcbain/cli'; runCli(() => import('./src/api.js'));",
    'src/api.ts': `import { createApi } from 'mcbain';
      import { discoverTopics } from 'mcbain/discover';
      export default createApi({ name: 'Tool', topics: await discoverTopics(new URL('./topics', import.meta.url)) });`,
    'src/late.ts': "console.log('loaded'); export default 'import(\"x\") é';",
    'src/topics/math.ts': topicOf('add'),
    'src/topics/math/deep.js': topicOf('sub').replace('../late', '../../late'),
    'src/topics/_draft.ts': 'throw 1;',
  });
  const { out, warnings, file } = await installed(cwd);
  expect(await out(['--subcommands'])).toBe('math add\nmath deep sub\n');
  expect(await out(['math.deep.sub'])).toBe('loaded\nimport("x") é\n');
  expect(warnings).toBe('');
  expect(readFileSync(file, 'utf8')).not.toContain(cwd);
});

test('what is found at run time gets a warning, and can still be loaded', async () => {
  const cwd = projectWith({
    'main.ts': program(
      "async () => (await import(new URL('plugin.mjs', import.meta.url).href)).default",
    ),
  });
  const { out, warnings } = await installed(cwd, 'main.ts', {
    'plugin.mjs': 'export default await 42;',
  });
  expect(warnings).toMatch(
    /^warn: main.ts:5 uses its own path.*\nwarn: A module is imported by a name/,
  );
  expect(await out([])).toBe('42\n');
});

test('afterRun hears of a signal', async () => {
  const wait =
    "(_, { signal }) => new Promise((end) => { const timer = setInterval(() => {}, 99); signal.onabort = () => end(clearInterval(timer)); console.log('ready'); })";
  const cwd = projectWith({
    'main.js': program(wait, '', "{ hooks: { afterRun: (code) => console.log('ended', code) } }"),
  });
  const { child, output, done } = start(process.execPath, ['main.js'], { cwd });
  await expect.poll(() => output.stdout, { timeout: 20_000 }).toBe('ready\n');
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ code: 143, stdout: 'ready\nended 143\n' });
});

test.each([
  ['no runCli', { 'main.ts': 'export const a = 1;' }, 'it does not call runCli'],
  [
    'an exit',
    { 'main.ts': "console.error('Set TOKEN.'); process.exit(2);" },
    'exited with 2 before it called runCli.\nSet TOKEN.',
  ],
  [
    'a missing import',
    { 'main.ts': program("() => import('./gone.js')") },
    'main.ts:5: Could not resolve "./gone.js"',
  ],
  [
    'an addon',
    { 'main.ts': program("() => require('./fast.node')"), 'fast.node': '' },
    'fast.node is a native addon',
  ],
  [
    'a package with an addon',
    {
      'main.ts': program("() => import('fast')"),
      'node_modules/fast/index.js': 'exports.a = 1;',
      'node_modules/fast/binding.gyp': '',
    },
    'fast is a native addon',
  ],
  [
    'a file beside the sources',
    {
      'main.ts': program(
        '() => text',
        "import { readFileSync } from 'node:fs'; const text = readFileSync(new URL('a.txt', import.meta.url));",
      ),
      'a.txt': '',
    },
    "open '<folder of the bundle>/a.txt'",
  ],
  [
    'plugins beside the sources',
    {
      'main.ts': program(
        '() => 1',
        "import { moduleNames } from 'mcbain/schemas'; provide('a').param('use', moduleNames({ from: new URL('plugins', import.meta.url) }));",
      ),
    },
    'moduleNames() gives the files in',
  ],
  [
    "someone's own file at --out",
    { 'main.ts': '', 'out/tool': 'mine' },
    'was not written by mcbain bundle',
  ],
  ['no entry', {}, 'There is no file main.ts'],
])('%s is named in an error, and nothing is written', async (_, files, message) => {
  const cwd = projectWith(files);
  const { code, stderr } = await bundle(cwd);
  expect(stderr).toContain(message);
  expect(code).not.toBe(0);
  expect(statSync(join(cwd, 'out/tool'), { throwIfNoEntry: false })?.size).toBe(
    files['out/tool']?.length,
  );
});
