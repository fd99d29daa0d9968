import { deepStrictEqual, strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { node, TSC, writeFiles } from '../../support/projects.js';

const ASSERTION = /^( *)(\S.*); \/\/ => (.+)$/;
const COMPILER_OPTIONS = {
  strict: true,
  module: 'nodenext',
  noEmit: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  types: ['node'],
};

/** Samples report to a file, since any process may load them and may catch what they throw. */
const reporter = (cwd) =>
  `function __reached(line, actual, expected) {
    let failure;
    try { process.getBuiltinModule('assert').deepStrictEqual(actual, expected); }
    catch (error) { failure = error.message; }
    process.getBuiltinModule('fs').appendFileSync(${JSON.stringify(`${cwd}/.reached`)}, JSON.stringify({ line, failure }) + '\\n');
  }`.replaceAll('\n', '');

const isRun = ({ notes }) => !notes['not run'];
const numberLines = ({ code, line }) => code.split('\n').map((text, at) => [text, line + 1 + at]);

/** The sample's code, reporting that it began and how each assertion came out. */
function instrument(sample) {
  const lines = numberLines(sample).map(([text, line]) =>
    text.replace(ASSERTION, `$1__reached(${line}, ($2), ($3));`),
  );
  return `__reached(${sample.line}); ${lines.join('\n')}`;
}

/** One module of the samples that have no file name. Its line numbers are the page's. */
function joinSamples(samples, codeOf) {
  return samples
    .filter(({ file }) => !file)
    .reduce(
      (text, sample) =>
        text + '\n'.repeat(sample.line + 1 - text.split('\n').length) + codeOf(sample),
      '',
    );
}

const namedFiles = (samples, codeOf) =>
  Object.fromEntries(samples.filter(({ file }) => file).map((one) => [one.file, codeOf(one)]));

export function writeInstrumentedFiles(samples, { cwd }) {
  const files = namedFiles(samples, (sample) => reporter(cwd) + instrument(sample));
  writeFiles(cwd, { ...files, '.reached': '' });
}

export async function runModule(samples, { cwd, env }) {
  const running = samples.filter((sample) => isRun(sample) && !sample.file);
  if (running.length === 0) return;
  writeFiles(cwd, { '.page.ts': reporter(cwd) + joinSamples(running, instrument) });
  await build({
    absWorkingDir: cwd,
    entryPoints: ['./.page.ts'],
    outfile: '.page.js',
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    sourcemap: 'inline',
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  const printed = running.flatMap(({ code }) => [...code.matchAll(/\/\/ prints: (.*\n)/g)]);
  deepStrictEqual(await node(['--enable-source-maps', '.page.js'], { cwd, env }), {
    code: 0,
    stdout: printed.map(([, line]) => line).join(''),
    stderr: '',
  });
}

export function checkReports(samples, { cwd }) {
  const lines = readFileSync(`${cwd}/.reached`, 'utf8').split('\n').slice(0, -1);
  const reports = lines.map((line) => JSON.parse(line));
  const failed = reports.find(({ failure }) => failure);
  if (failed) throw new Error(`line ${failed.line}: ${failed.failure}`);
  const reached = new Set(reports.map(({ line }) => line));
  for (const sample of samples) {
    if (isRun(sample) && !reached.has(sample.line))
      throw new Error(`line ${sample.line}: nothing ran this sample`);
    for (const [text, line] of numberLines(sample))
      if (/\/\/\s*=>/.test(text) && !reached.has(line))
        throw new Error(`line ${line}: this assertion was not reached`);
  }
}

/** Checks the samples as the reader sees them. It comes last, since a command may write what they import. */
export async function checkTypes(samples, { cwd }) {
  if (samples.length === 0) return;
  const files = {
    ...namedFiles(samples, ({ code }) => code),
    'page.ts': `${joinSamples(samples, ({ code }) => code)}export {};`,
  };
  const tsconfig = { compilerOptions: COMPILER_OPTIONS, files: Object.keys(files) };
  writeFiles(cwd, { ...files, 'tsconfig.json': tsconfig });
  const { code, stdout, stderr } = await node([TSC[7]], { cwd });
  strictEqual(code, 0, stdout + stderr);
}
