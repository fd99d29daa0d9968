import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { interleave } from './interleave.js';
import { createProject } from './project.js';

/**
 * @typedef {object} Command
 * @property {string[]} argv The arguments to Node.
 * @property {Record<string, string>} [env] Added to this process's environment.
 * @property {string} [cwd]
 * @property {RegExp | ((stdout: string) => boolean)} check What the output of every run must satisfy.
 */

/** The label of the baseline in what `timeProcesses` returns. */
export const EMPTY_NODE = 'empty Node';

// Extra certificates slow down every start of Node, which would flatter each ratio.
const { NODE_EXTRA_CA_CERTS, FORCE_COLOR, ...plainEnv } = process.env;

/**
 * Runs Node once, and throws unless it succeeds with the right output.
 *
 * @param {Command} command
 * @returns {{ stdout: string, ms: number }}
 */
export function runNode({ argv, env, cwd, check }) {
  const options = { cwd, env: { ...plainEnv, ...env }, encoding: 'utf8' };
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync(process.execPath, argv, options);
  const ms = performance.now() - start;
  if (error) throw error;
  const failure = (what) => `node ${argv.join(' ')} ${what}:\n${stdout}${stderr}`;
  assert(status === 0, failure(`exited with ${status}`));
  assert(check instanceof RegExp ? check.test(stdout) : check(stdout), failure('printed this'));
  return { stdout, ms };
}

/**
 * Times whole processes: the median milliseconds of each command and of `EMPTY_NODE`, interleaved.
 * A first run of each fills the caches on disk, and is not counted.
 *
 * @param {Record<string, Command>} commands
 * @returns {Promise<Record<string, number>>}
 */
export async function timeProcesses(commands, { rounds = 31 } = {}) {
  // An empty CommonJS file is Node's quickest start: `--eval` and ESM both load more.
  const empty = { argv: ['empty.cjs'], cwd: createProject({ 'empty.cjs': '' }), check: /^$/ };
  const all = { ...commands, [EMPTY_NODE]: empty };
  for (const command of Object.values(all)) runNode(command);
  return interleave(all, (command) => runNode(command).ms, rounds);
}
