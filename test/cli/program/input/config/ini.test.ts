import { expect, test } from 'vitest';
import { parseIni } from '../../../../../cli/program/input/config/ini.js';

test.each([
  ['k = a b  ; note', 'a b'],
  ['k = a#b;c', 'a#b;c'],
  ['k = #fff', '#fff'],
  ['k = # note', ''],
  ['k = " a ; \\"b\\" " # note', ' a ; "b" '],
  ['k = "C:\\new"', 'C:\\new'],
  ["k = 'a' or 'b'", "'a' or 'b'"],
  ['k = “a”', 'a'],
  ['k = ["a ; b"] ; note', '["a ; b"]'],
  ['k[] = a=b', 'a=b'],
  ['k', 'true'],
])('%s', (text, value) => {
  expect(parseIni(`\n${text}`, 'f')[0].entries).toEqual([{ key: 'k', value, line: 2 }]);
});

test.each([
  ['k: hunter2', 'f:1: write a setting as key = value.'],
  ['k = "hunter2', 'f:1: the value of k has a quote that is never closed.'],
  ['\r[a', 'f:2: a section header must end with ].'],
])('%j is reported', (text, message) => {
  expect(() => parseIni(text, 'f')).toThrow(new RegExp(`^${message}$`));
});
