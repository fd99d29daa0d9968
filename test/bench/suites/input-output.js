/** How the time to read a command line's input, and to print its result, grows with their size. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createApi, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
import * as v from 'valibot';
import { timeLoops } from '../time-loops.js';

const folder = mkdtempSync(join(tmpdir(), 'bench-'));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const repeated = (make) => (size) => times(size, make).join('');

/** Returns the work to time, which runs the method and gives the length of its output. */
function running(method, argv, input = '') {
  const api = createApi({ name: 'Bench', topics: { T: topic({ methods: [method] }) } });
  return async () => {
    let length = 0;
    const write = (text, done) => {
      length += text.length;
      done();
    };
    const stdin = Readable.from([input]);
    const env = { HOME: folder };
    assert.equal(
      await runCli(api, { argv: ['t.m', ...argv], env, stdin, stdout: { write, on() {} } }),
      0,
    );
    return length;
  };
}

const taking = (spec, options) =>
  provide('m')
    .param('x', spec, options)
    .callback(() => 'read');
const piping = (spec, textOf) => (size) =>
  running(taking(spec, { source: 'stdin' }), [], textOf(size));
const configuring = (spec, textOf) => (size) => {
  const file = join(folder, `${size}.conf`);
  writeFileSync(file, textOf(size));
  return running(taking(spec), ['--config-path', file]);
};
const printing = (format) => (size) => {
  const rows = times(size, (id) => ({
    id,
    name: `user ${id}`,
    score: id / 8,
    isActive: id % 2 === 0,
  }));
  return running(
    provide('m').callback(() => rows),
    ['--format', format],
  );
};

const EITHER = v.union([v.array(v.number()), v.array(v.union([v.number(), v.date()]))]);

const WORK = [
  [
    'keys of a YAML hash',
    2000,
    piping(
      'hash',
      repeated((n) => `k${n}: 1\n`),
    ),
  ],
  ['items of a YAML list', 2000, piping('hash', (size) => `a:\n${'- b\n'.repeat(size)}`)],
  [
    'YAML anchors',
    1000,
    piping(
      'hash',
      repeated((n) => `k${n}: &a${n} [1]\nj${n}: *a${n}\n`),
    ),
  ],
  ['length of a YAML line', 2000, piping('hash', (size) => `a: [${'b, '.repeat(size)}c]`)],
  [
    'lines for a union of arrays',
    2000,
    piping(EITHER, (size) => `${'1\n'.repeat(size)}2024-03-04`),
  ],
  [
    'keys of a config file',
    2000,
    configuring(
      'hash',
      repeated((n) => `x = k${n}=1\n`),
    ),
  ],
  [
    'sections of a config file',
    1000,
    configuring(
      'hash',
      repeated((n) => `[subcommand=t.m]\nx = k${n}=1\n`),
    ),
  ],
  ['length of a config line', 50_000, configuring('string', (size) => `x = a${' '.repeat(size)}b`)],
  ...['text-simple', 'text-pretty', 'json', 'yaml', 'csv'].map((format) => [
    `rows printed as ${format}`,
    2000,
    printing(format),
  ]),
];

const loopOf = (work) => async (count) => {
  let sum = 0;
  for (let turn = 0; turn < count; turn++) sum += await work();
  return sum;
};

export default async function inputOutput() {
  const rows = [];
  try {
    for (const [name, size, prepare] of WORK) {
      const loops = { few: loopOf(prepare(size)), many: loopOf(prepare(size * 10)) };
      const { few, many } = await timeLoops(loops, { rounds: 5 });
      rows.push({
        work: `10x the ${name}`,
        figures: { [size]: few / 1e6, [size * 10]: many / 1e6 },
        unit: 'ms',
        ratio: many / few,
        of: 'the time',
        target: { atMost: 12 },
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return rows;
}
