import { renameSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import { BIN, projectWith, start, writeFiles } from '../support/projects.js';
import { raw } from '../support/servers.js';

const WAIT_MS = 30_000;
const wordModule = (word) => `export const word = '${word}';`;

function watching(extension, files = {}) {
  const cwd = projectWith({
    [`app.${extension}`]: `import { createApi, provide, topic } from 'mcbain';
      import { word } from './lib/word.js';
      const methods = [
        provide('word').callback(() => word),
        provide('late').callback(async () => (await import('./lib/late.js')).word),
      ];
      export default createApi({
        name: 'App',
        topics: { T: topic({ methods }) },
        setup: ({ onClose }) => onClose(() => console.error('closed ' + word)),
      });`,
    [`lib/word.${extension}`]: wordModule('one'),
    [`lib/late.${extension}`]: wordModule('early'),
    ...files,
  });
  const server = start(process.execPath, [BIN, 'serve', 'App', '--watch', '--port', '0'], { cwd });
  afterFile(() => server.child.kill('SIGKILL'));
  const until = (condition) => vi.waitUntil(condition, { timeout: WAIT_MS, interval: 100 });
  /** Always at the first URL that was printed. */
  const ask = (name) =>
    raw(`${server.output.stdout.split('\n')[0]}/t/${name}`).then(
      ({ text }) => text,
      () => undefined,
    );
  return {
    ...server,
    cwd,
    ask,
    answers: (name, word) => until(async () => (await ask(name)) === `"${word}"`),
    failed: (times) => until(() => server.output.stderr.split('Waiting for').length > times),
  };
}

test.each(['js', 'ts'])(
  'a %s API restarts on the same port, and outlasts broken edits',
  async (extension) => {
    const { cwd, child, output, done, ask, answers, failed } = watching(extension);
    const file = `lib/word.${extension}`;
    await answers('word', 'one');
    for (const word of ['two', 'three']) {
      writeFiles(cwd, { 'lib/.saving': wordModule(word) });
      renameSync(`${cwd}/lib/.saving`, `${cwd}/${file}`);
      await answers('word', word);
    }

    writeFiles(cwd, { [file]: 'export const = ;' });
    await failed(1);
    expect(output.stderr).toContain('ERROR 500: Cannot load');
    writeFiles(cwd, { [file]: "export { word } from '../new/deep/word.js';" });
    await failed(2);
    writeFiles(cwd, { [`new/deep/word.${extension}`]: wordModule('four') });
    await answers('word', 'four');

    await answers('late', 'early');
    writeFiles(cwd, { [`lib/late.${extension}`]: wordModule('later') });
    await answers('late', 'later');

    child.kill('SIGTERM');
    const { code, stderr } = await done;
    expect([code, await ask('word')]).toEqual([0, undefined]);
    expect(stderr.match(/(?<=closed )\w+/g)).toEqual(['one', 'two', 'three', 'four', 'four']);
  },
  180_000,
);

test('it waits for a broken start to be fixed, follows JSON, and leaves no server when killed', async () => {
  const { cwd, child, done, ask, answers, failed } = watching('ts', {
    'lib/word.ts': "import data from './data.json'; export const word: string = data.word;",
    'lib/data.json': '{"word":',
  });
  await failed(1);
  for (const word of ['one', 'two']) {
    writeFiles(cwd, { 'lib/data.json': { word } });
    await answers('word', word);
  }
  child.kill('SIGKILL');
  // The server shares the pipes, so this waits for it too.
  expect((await done).stderr).toContain('closed two');
  expect(await ask('word')).toBeUndefined();
}, 120_000);
