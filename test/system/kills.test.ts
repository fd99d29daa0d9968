import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileTool } from '../support/file-tool.js';
import { node } from '../support/projects.js';

// Counts the moments before, amid and after each call that changes the disk, and dies at the one in KILL_AT.
const KILLER = `const fs = require('fs');
  let count = 0;
  const moment = () => { if (++count === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL'); };
  for (const name of ['mkdirSync', 'writeFileSync', 'renameSync', 'rmSync', 'fsyncSync']) {
    const real = fs[name];
    fs[name] = (...args) => { const result = real(...args); moment(); return result; };
  }
  const { writeSync, promises: { rename } } = fs;
  fs.writeSync = (fd, bytes, start, length, position) => {
    if (position === undefined) return writeSync(fd, bytes, start, length);
    const written = writeSync(fd, bytes, start, start === 0 ? Math.ceil(length / 2) : length, position);
    moment();
    return written;
  };
  fs.promises.rename = async (...args) => { await rename(...args); moment(); };
  process.on('exit', () => writeSync(2, 'moments ' + count));`;

// Each new name is the old name of the file before, so steps that ran out of order would show.
const NAMES = ['xxxxxx', 'xxxxx', 'xxxx', 'xxx', 'xx'].map((name) => `${name}.y`);
const RENAME = ['files', 'rename', '.y', 'x.y', ...NAMES.map((name) => `d/${name}`)];

/** What runs first, and the command that is then killed. The last fails, and so is killed in its rollback too. */
const SCENES = [
  [[], RENAME],
  [[RENAME], ['--undo']],
  [[RENAME, ['--undo']], ['--redo']],
  [[], [...RENAME, 'd/taken.y']],
];

test('after a kill at each of 100 points, --undo recovers the tree', {
  timeout: 600_000,
}, async () => {
  const files = [...NAMES, 'taken.y', 'takenx.y'].map((name) => [`work/d/${name}`, name]);
  const { cwd, env } = fileTool({ ...Object.fromEntries(files), 'killer.cjs': KILLER });
  const work = `${cwd}/work`;
  const tool = (args, KILL_AT = '') =>
    node(['-r', `${cwd}/killer.cjs`, `${cwd}/bin/file-tool`, ...args], {
      cwd: work,
      env: { ...env, XDG_STATE_HOME: `${work}/state`, KILL_AT },
    });
  const tree = () =>
    readdirSync(`${work}/d`).map((name) => [name, readFileSync(`${work}/d/${name}`, 'utf8')]);
  const copy = (from, to) => {
    rmSync(`${cwd}/${to}`, { recursive: true, force: true });
    cpSync(`${cwd}/${from}`, `${cwd}/${to}`, { recursive: true });
  };
  const original = tree();
  copy('work', 'clean');
  await tool(RENAME);
  const renamed = tree();

  const points = [];
  for (const [scene, [before, command]] of SCENES.entries()) {
    copy('clean', 'work');
    for (const args of before) await tool(args);
    copy('work', `scene${scene}`);
    const count = Number(/moments (\d+)/.exec((await tool(command)).stderr)[1]);
    for (let moment = 1; moment <= count; moment++) points.push([scene, moment]);
  }

  const [chosen] = fc.sample(fc.shuffledSubarray(points, { minLength: 100, maxLength: 100 }), {
    seed: 8,
    numRuns: 1,
  });
  for (const [scene, moment] of chosen) {
    const where = `scene ${scene}, moment ${moment}`;
    copy(`scene${scene}`, 'work');
    expect((await tool(SCENES[scene][1], String(moment))).code, where).toBe('SIGKILL');
    const isMidway = ![original, renamed].map(String).includes(String(tree()));
    if (isMidway) expect((await tool(['files', 'list'])).stderr, where).toContain('is unfinished');
    expect([0, 109], where).toContain((await tool(['--undo'])).code);
    expect(tree(), where).toEqual(original);
    if (scene !== 1 && scene !== 2) continue;
    await tool(['--redo']);
    expect(tree(), where).toEqual(renamed);
  }
});
