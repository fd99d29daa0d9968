import {
  completeEnv,
  completeFiles,
  completeList,
  completeModules,
  completeOptions,
} from 'mcbain/complete';
import { expect, test } from 'vitest';
import { folderWith } from '../support/projects.js';

const plain = ({ words }) => words.map(({ word }) => word);
const cwd = folderWith({
  'usr/local/bin/a': '',
  'usr/lib/b.TXT': '',
  'usr/.hidden': '',
  'plugins/num/count.js': '',
  'node_modules/@acme/one/index.js': '',
  'node_modules/other/index.js': '',
});

test.each([
  ['DRY', 'COMPLETE_OPT_CI'],
  ['dry_r', 'COMPLETE_OPT_MAP_CASE'],
  ['d/n', 'COMPLETE_OPT_EXP_IM_PATH'],
])('%s matches unless %s is off', (word, variable) => {
  expect(plain(completeList(word, ['dry-run/now', 'wet'], { env: {} }))).toEqual(['dry-run/now']);
  expect(plain(completeList(word, ['dry-run/now', 'wet'], { env: { [variable]: '0' } }))).toEqual(
    [],
  );
});

test.each([
  ['usr/', {}, ['usr/lib/', 'usr/local/']],
  ['usr/.', {}, ['usr/.hidden']],
  ['u/l/b', {}, ['usr/lib/b.TXT', 'usr/local/bin/']],
  ['u/l/b', { onlyFolders: true }, ['usr/local/bin/']],
  ['u/l/b', { env: { COMPLETE_OPT_EXP_IM_PATH: 'no' } }, []],
  ['usr/lib/', { extensions: ['.txt'] }, ['usr/lib/b.TXT']],
  ['~/U', { env: { HOME: cwd } }, ['~/usr/']],
  ['/no/such/', {}, []],
])('files for %s with %j', (word, options, words) => {
  expect(plain(completeFiles(word, { cwd, ...options }))).toEqual(words);
});

test('variables and modules', () => {
  expect(plain(completeEnv('$ho', { env: { HOME: '', PATH: '' } }))).toEqual(['$HOME']);
  expect(plain(completeModules('n/c', { from: `${cwd}/plugins` }))).toEqual(['num/count']);
  expect(plain(completeModules('', { from: `${cwd}/usr`, namespace: '@acme/' }))).toEqual(['one']);
});

test('a table of options', async () => {
  const table = {
    options: { '--kind': { values: ['a', 'b'] }, '--quiet': { summary: 'Hush.' } },
    positionals: async (_, { options, positionals }) => [
      `${options['--kind']}${positionals.length}`,
      '-x',
    ],
  };
  expect(await completeOptions(['--q'], table)).toEqual({
    words: [{ word: '--quiet', summary: 'Hush.' }],
  });
  expect(plain(await completeOptions(['--kind', ''], table))).toEqual(['a', 'b']);
  expect(plain(await completeOptions(['--kind', 'b', '--quiet', 'x', 'b'], table))).toEqual(['b1']);
  expect(plain(await completeOptions(['--', '-'], table))).toEqual(['-x']);
});
