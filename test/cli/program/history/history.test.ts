import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { provide } from 'mcbain';
import * as v from 'valibot';
import { beforeEach, expect, test } from 'vitest';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const state = { value: 0, refused: undefined, home: '' };
const ODD = {
  when: new Date(0),
  big: 2n ** 70n,
  set: new Set([1]),
  map: new Map([[1, undefined]]),
  hash: { $type: 'date' },
  far: -Infinity,
};

const step = (name, method, params) =>
  provide(name)
    .param('key', { string: true }, { secret: true })
    .undoable()
    .callback(async (given, call) => call.onUndo(method, params(given)));

const api = apiOf([
  provide('set')
    .param('values', v.array(v.any()), { position: 0, greedy: true })
    .param('key', { string: true }, { secret: true })
    .dryRun()
    .undoable()
    .callback(async ({ values }, call) => {
      for (const value of values) {
        if (value === 'fail' || value === state.refused) throw new Error(`refused ${value}`);
        await call.onUndo('t.set', { values: [state.value] });
        if (!call.dryRun) state.value = value;
      }
    }),
  provide('plain').callback(() => {}),
  step('secret', 't.set', () => ({ values: [], key: 'k' })),
  step('copy', 't.set', ({ key }) => ({ values: [`Bearer ${key}`] })),
  step('code', 't.set', () => ({ values: [() => {}] })),
  step('final', 't.plain', () => ({})),
]);

beforeEach(() => {
  Object.assign(state, { value: 0, refused: undefined, home: folderWith() });
});

const prog = (line) => cli(api, line.split(' '), { env: { XDG_STATE_HOME: state.home } });
const folder = () => `${state.home}/prog/history`;
const files = () => readdirSync(folder()).map((name) => `${folder()}/${name}`);
const states = async () =>
  JSON.parse((await prog('--history --json')).stdout)[2].map((row) => row.state);
async function valuesAfter(...lines) {
  const values = [];
  for (const line of lines) values.push((await prog(line)).code || state.value);
  return values;
}

test('undo and redo walk the history, and a new transaction ends the chain', async () => {
  expect(
    await valuesAfter(
      't.set a b',
      't.set c',
      '--undo',
      '--undo',
      '--undo',
      '--redo',
      '--redo',
      '--redo',
    ),
  ).toEqual(['b', 'c', 'b', 0, 109, 'b', 'c', 109]);
  expect(
    await valuesAfter('--undo', 't.set x fail', 't.plain', 't.set y --dry-run', '--undo --dry-run'),
  ).toEqual(['b', 200, 'b', 'b', 'b']);
  expect(await states()).toEqual(['undone', 'done']);
  expect(
    await valuesAfter('t.set d', '--redo', '--undo', '--redo', '--redo', 't.set e --undo'),
  ).toEqual(['d', 109, 'b', 'd', 109, 100]);
  expect(await valuesAfter('--clear-history', '--undo')).toEqual(['d', 109]);
});

test('a failed rollback is kept, reported by later runs, and completed by --undo', async () => {
  state.refused = 0;
  expect((await prog('t.set a b fail')).stderr).toMatch(
    /^ERROR 500: refused fail\nThe rollback failed too: refused 0\nwarn: t.set .* is unfinished/,
  );
  expect((await prog('t.plain')).stderr).toContain('run prog --undo');
  expect(await valuesAfter('--clear-history', '--redo', '--undo')).toEqual(['a', 109, 200]);
  state.refused = undefined;
  expect([await valuesAfter('--undo'), await states()]).toEqual([[0], []]);
});

test('an undo that fails goes on where it stopped, and a redo that fails is rolled back', async () => {
  await prog('t.set a b c');
  state.refused = 'a';
  expect([await valuesAfter('--undo'), state.value, await states()]).toEqual([
    [200],
    'b',
    ['unfinished'],
  ]);
  state.refused = 'c';
  expect([await valuesAfter('--undo', '--redo'), state.value, await states()]).toEqual([
    [0, 200],
    0,
    ['undone'],
  ]);
  state.refused = undefined;
  expect(await valuesAfter('--redo')).toEqual(['c']);
});

test('a step keeps its types, in a file for its owner alone', async () => {
  state.value = ODD;
  expect(await valuesAfter('t.set a --key hunter2', '--undo')).toEqual(['a', ODD]);
  expect([folder(), ...files()].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
  expect(readFileSync(files()[0], 'utf8')).not.toContain('hunter2');
});

test.each([
  ['t.secret', 'it holds a secret'],
  ['t.copy --key hunter2hunter2', 'it holds a secret'],
  ['t.code', 'it holds a Function'],
])('%s is refused', async (line, message) => {
  expect([(await prog(line)).stderr, await states()]).toEqual([
    expect.stringContaining(message),
    [],
  ]);
});

test('what a plain method undid cannot be redone', async () => {
  await valuesAfter('t.final', '--undo');
  expect((await prog('--redo')).stderr).toContain('not undoable');
});

test.each([
  [(text) => text.replace('"method"', 'oops'), 'is damaged at line 2'],
  [(text) => text.slice(0, -3), 'is damaged at line 3'],
  [() => '', 'is damaged at line 1'],
  [
    (text) => text.replace('"journalVersion":1', '"journalVersion":2'),
    'has format 2, which is newer',
  ],
])('a bad journal is named and left alone (%#)', async (spoil, message) => {
  await prog('t.set a');
  const [file] = files();
  const text = spoil(readFileSync(file, 'utf8'));
  writeFileSync(file, text);
  for (const line of ['t.set b', '--undo', '--redo', '--history', '--clear-history']) {
    expect(await prog(line)).toMatchObject({
      code: 200,
      stderr: expect.stringContaining(`${file} ${message}`),
    });
  }
  expect([files(), readFileSync(file, 'utf8'), state.value]).toEqual([[file], text, 'a']);
});

test('the last 100 transactions are kept', async () => {
  for (let count = 1; count <= 102; count++) await prog(`t.set v${count}`);
  expect((await prog('--history')).stdout.match(/v\d+/g)).toEqual(
    Array.from({ length: 100 }, (_, index) => `v${102 - index}`),
  );
});

test('a journal of format 1 opens', async () => {
  mkdirSync(folder(), { recursive: true });
  copyFileSync(new URL('journal-1.jsonl', import.meta.url), `${folder()}/000001-abc.jsonl`);
  expect(await valuesAfter('--redo')).toEqual([ODD]);
});
