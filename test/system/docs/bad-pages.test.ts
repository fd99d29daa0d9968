import { expect, test } from 'vitest';
import { checkPage } from './check-page.js';

const block = (language, code, note) =>
  `${note ? `<!-- ${note} -->\n\n` : ''}\`\`\`${language}\n${code}\n\`\`\`\n\n`;
const ts = (code, note) => block('ts', code, note);
const session = (code, note) => block('console', code, note);

test('a page that uses each convention passes', async () => {
  const page = [
    block('json', '// data.json\n{ "a": 1 }'),
    block('yaml', 'a: 1'),
    block('ini', 'two = 1'),
    block('text', '{ "a": 1 }', 'output of: cat data.json'),
    block('text', 'src/core/  errors/', 'folders'),
    block('sh', 'npm ci # installs', 'run by: test/system/package.test.ts'),
    session('$ echo a\na\n$ (exit 3); echo $?\n3'),
    ts('// one.ts\nexport const one = 1;\none; // => 1'),
    ts("import { one } from './one.js';\nconsole.log(one); // prints: 1"),
    ts('process.exit(one);', 'not run: it exits'),
  ];
  await expect(checkPage(page.join('').replaceAll('\n', '\r\n'))).resolves.toBeUndefined();
});

test.concurrent.each([
  ['no sample', '# Title\n', 'no sample that runs'],
  [
    'only samples that are not run',
    ts('1;', 'not run: slow') + block('json', '1'),
    'no sample that runs',
  ],
  ['a wrong value', `# Title\n\n${ts('1 + 1; // => 3')}`, /line 4: .*2 !== 3/s],
  ['a value that is only loosely equal', ts("[1]; // => ['1']"), 'strictly deep-equal'],
  ['a wrong value inside try', ts('try {\n  1; // => 2\n} catch {}'), '1 !== 2'],
  ['a wrong value in a file', ts('// a.ts\n1; // => 2') + ts("import './a.js';"), '1 !== 2'],
  [
    'an assertion in a dead branch',
    ts('if (Date.now() < 0) {\n  1; // => 1\n}'),
    'line 3: this assertion was not reached',
  ],
  ['an assertion without its semicolon', ts('1 // => 2'), 'not reached'],
  ['an assertion that is not run', ts('1; // => 1', 'not run: slow'), 'not reached'],
  ['a sample after an exit', ts('process.exit(0);') + ts('1;'), 'line 5: nothing ran'],
  ['a file that nothing loads', ts('// a.ts\nexport {};'), 'nothing ran'],
  ['a sample that throws', ts("throw new Error('boom');"), 'boom'],
  ['a sample that sets an exit code', ts('process.exitCode = 3;'), 'code: 3'],
  ['a sample that prints something else', ts('console.log(1); // prints: 2'), "stdout: '1\\n'"],
  ['a type error', ts('1;') + ts('const a: string = 1;', 'not run: slow'), /page\.ts\(8,.*TS2322/],
  ['wrong output', session('$ echo a\nb'), 'strictly equal'],
  ['a blank line too few', session("$ printf 'a\\n\\n'\na"), 'strictly equal'],
  ['an error that is not shown', session('$ echo a >&2'), 'strictly equal'],
  ['a command that fails', session('$ false'), 'exited with 1'],
  ['a failure in a pipe', session('$ false | cat'), 'exited with 1'],
  ['a failure before a semicolon', session('$ false; true'), 'exited with 1'],
  ['a wrong exit code', session('$ false; echo $?\n2'), 'strictly equal'],
  ['a session without a prompt', session('echo a'), 'starts with "$ "'],
  ['a session that is not run', session('$ false', 'not run: slow'), 'does not go with console'],
  ['a server that nothing started', session('$ echo http://127.0.0.1:3000'), 'needs the note'],
  ['a script that nothing runs', block('sh', 'true'), 'run by'],
  [
    'a command that its test lacks',
    block('sh', 'npm ci && npm stop', 'run by: test/system/package.test.ts'),
    'does not run npm stop',
  ],
  ['bad JSON', block('json', '{'), /line 1: .*JSON/],
  ['bad YAML', block('yaml', 'a: ['), /line 1: Flow sequence/],
  ['bad INI', block('ini', '[open'), /line 1: .*sample.conf:1/],
  ['text that nothing checks', block('text', 'a'), 'needs the note'],
  ['text that is not the output', block('text', 'a', 'output of: echo b'), 'strictly equal'],
  ['a folder that is gone', block('text', 'src/ gone/', 'folders'), 'no folder gone/'],
  ['an unknown language', block('perl', '1'), 'nothing checks the language "perl"'],
  ['no language', '~~~\n1\n~~~\n', 'nothing checks the language ""'],
  ['a bad block in a list', '- a\n\n  ```json\n  {\n  ```\n', /line 3: .*JSON/],
  ['an indented block', 'a\n\n    code\n', 'plain fences'],
  ['an empty block', ts(''), 'is empty'],
  ['a note without its reason', ts('1;', 'not run'), 'unknown note'],
])('a page fails for %s', async (_, page, message) => {
  await expect(checkPage(page)).rejects.toThrow(message);
});
