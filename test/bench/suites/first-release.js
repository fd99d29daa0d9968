/** Start-up beside the first release, which is built from git for this run. */
import { execFileSync } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { apiSource } from '../api-source.js';
import { programSource } from '../program-source.js';
import { createProject, ROOT } from '../project.js';
import { timeProcesses } from '../time-processes.js';

const COMMIT = '5ada5e6';
const COMP_LINE = 'prog math add --one 1';

/** Both builds use the dependencies that are installed here. */
function buildFirstRelease() {
  const folder = createProject({});
  const input = execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (name === 'valibot' || name.startsWith('.')) continue;
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}

const program = (root) => createProject({ 'prog.js': programSource(2) }, [], root);

const describe = (language) => (root) => ({
  argv: [join(root, 'dist/bin.js'), 'describe', 'MyAPI.Math'],
  cwd: createProject({ [`my-api.${language}`]: apiSource(language) }, [], root),
  check: /one: required, integer/,
});

/** Each gives the command for the package in a folder. */
const WORKS = {
  'a `runCli` call': (root) => ({
    argv: ['prog.js', 'math', 'add', '--one', '1', '--two', '4'],
    cwd: program(root),
    check: /^5\n$/,
  }),
  '`mcbain describe`, a JavaScript API': describe('js'),
  '`mcbain describe`, a TypeScript API': describe('ts'),
  'Tab on a completer': (root) => ({
    argv: ['prog.js'],
    cwd: program(root),
    env: { COMP_LINE, COMP_POINT: String(COMP_LINE.length) },
    check: /^10\n11\n$/,
  }),
};

export default async function firstRelease() {
  const release = buildFirstRelease();
  const rows = [];
  for (const [work, command] of Object.entries(WORKS)) {
    const commands = { now: command(ROOT), first: command(release) };
    const { now, first } = await timeProcesses(commands, { rounds: 61 });
    rows.push({
      work: `start-up of ${work}`,
      figures: { mcbain: now, '0.1.0': first },
      unit: 'ms',
      ratio: now / first,
      of: "the first release's time",
      target: { atMost: 1.05 },
    });
  }
  return rows;
}
