import { expect, test } from 'vitest';
import { BIN, EXAMPLES, mcbain, projectWith, shell, writeFiles } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const IMPORTS = "import { createApi, provide, topic } from 'mcbain';";
const apiSource = (
  name,
  answer = name,
) => `createApi({ name: '${name}', topics: { Sums: topic({ methods: [
  provide('say').param('text', 'string').example({ params: { text: "it's $5" } }).callback(({ text }) => '${answer} ' + text),
] }) } })`;
const moduleOf = (name) => `${IMPORTS} export default ${apiSource(name)};`;
const dependency = (name, field) => ({
  [`node_modules/${name}/package.json`]: { type: 'module', exports: './a.js', mcbain: field },
  [`node_modules/${name}/a.js`]: moduleOf('Shop'),
});
const dependingOn = (...names) => ({
  'package.json': {
    type: 'module',
    dependencies: Object.fromEntries(names.map((name) => [name, '*'])),
  },
});

/** Runs each sample command of a manual in a shell, and gives what each printed. */
async function runSamples(words, cwd) {
  const manual = await mcbain(['describe', ...words, '--all'], { cwd });
  expect(manual.stderr).toBe('');
  const outputs = [];
  for (const [, line] of manual.stdout.replaceAll('\\\n', '').matchAll(/^ *\$ (.*)/gm)) {
    const script = `mcbain() { node "$BIN" "$@"; }; curl() { command curl -sSf --noproxy '*' "$@"; }; ${line}`;
    const { code, stdout, stderr } = await shell(script, { cwd, env: { BIN } });
    expect({ line, code, stderr }).toEqual({ line, code: 0, stderr: '' });
    outputs.push(stdout);
  }
  return outputs;
}

test.each([
  ["the project's only API", [], { 'src/index.js': moduleOf('Shop') }],
  [
    'a pasted name, beside a module of that name',
    ['sums.say'],
    { 'api.js': moduleOf('Shop'), 'sums.js': '' },
  ],
  [
    'a named export',
    ['Shop.say'],
    { 'api.js': `${IMPORTS} export const it = ${apiSource('Shop')};` },
  ],
  ['an installed package', ['@acme/shop'], dependency('@acme/shop', undefined)],
  [
    "a dependency's API",
    ['Store'],
    {
      ...dependingOn('a', 'odd', 'absent'),
      ...dependency('a', { Store: './a.js' }),
      ...dependency('odd', 5),
    },
  ],
  ['--api', ['--api', './my code/a.js'], { 'my code/a.js': moduleOf('Shop') }],
  [
    'one of two APIs in a module',
    ['Shop', '--api', './a.js'],
    { 'a.js': `${moduleOf('Other')} export const second = ${apiSource('Shop')};` },
  ],
  [
    'an API named as its topic',
    ['./a.js'],
    { 'a.js': `${IMPORTS} export default ${apiSource('sums', 'Shop')};` },
  ],
])('the sample for %s runs as printed', async (_, words, files) => {
  expect(await runSamples(words, projectWith(files))).toEqual(["Shop it's $5\n"]);
});

test('the sample of a saved manifest runs in the project of its API', async () => {
  const cwd = projectWith({ 'src/api.js': moduleOf('Shop') });
  await mcbain(['describe', '--out', 'saved.json'], { cwd });
  expect(await runSamples(['saved.json'], cwd)).toEqual(["Shop it's $5\n"]);
});

test.each(['cli', 'http'])("the samples of a server's URL run, for %s", async (reader) => {
  const { url } = await serverProcess([BIN, 'serve', '--api', `${EXAMPLES}/ledger`, '--port', '0']);
  expect(await runSamples([url, '--for', reader], projectWith({}))).toHaveLength(8);
});

test("only a direct dependency's API is found, and only if no other has its name", async () => {
  const field = { Store: './a.js' };
  const cwd = projectWith({
    ...dependingOn('mcbain'),
    ...dependency('a', field),
    ...dependency('b', field),
  });
  for (const name of ['Store', 'Ledger'])
    expect((await mcbain(['describe', name], { cwd })).code).toBe(104);
  writeFiles(cwd, dependingOn('a', 'b'));
  expect((await mcbain(['describe', 'Store'], { cwd })).stderr).toContain(
    '--api node_modules/a/a.js\n  --api node_modules/b/a.js',
  );
});
