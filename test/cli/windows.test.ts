// What differs on Windows, as far as it can be checked on any platform.
import { expect, test } from 'vitest';
import { parseTarget } from '../../cli/mcbain/locate/target.js';
import { systemConfigFolder, withHome } from '../../cli/terminal/folders.js';

test('no config file is read from /etc', () => {
  expect(systemConfigFolder('win32')).toBeUndefined();
  expect(systemConfigFolder('linux')).toBe('/etc');
});

test('~\\ is the home folder, and elsewhere the start of a name', () => {
  const env = { USERPROFILE: 'C:\\Users\\me' };
  expect(withHome('~\\a.conf', env, 'win32')).toBe('C:\\Users\\me\\a.conf');
  expect(withHome('~/a.conf', env, 'win32')).toBe('C:\\Users\\me/a.conf');
  expect(withHome('~\\a.conf', env, 'linux')).toBe('~\\a.conf');
});

test.each(['C:\\app\\api', 'C:/app/api', '\\app\\api', '\\\\server\\share\\api', '.\\api'])(
  '%s is a path, not the name of an API',
  (word) => {
    expect(parseTarget(word, undefined, process.cwd())).toEqual({ module: word, part: '' });
  },
);
