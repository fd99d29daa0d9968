/** How long a `runCli` program takes to answer, from its sources and as one file. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { programSource } from '../program-source.js';
import { BIN, createProject } from '../project.js';
import { EMPTY_NODE, runNode, timeProcesses } from '../time-processes.js';

const BUNDLED = '2 methods, after `mcbain bundle`';

const call = (file, source) => ({
  argv: [file, 'math', 'add', '--one', '1', '--two', '4'],
  cwd: createProject({ [file]: source }),
  check: /^5\n$/,
});

/** It is CommonJS, as it is in any folder of commands. */
function bundled(source) {
  const cwd = createProject({ 'prog.js': source });
  runNode({ argv: [BIN, 'bundle', 'prog.js', '--out', 'prog'], cwd, check: /^$/ });
  return call('prog.cjs', readFileSync(join(cwd, 'prog'), 'utf8'));
}

export default async function cli() {
  const { [EMPTY_NODE]: empty, ...times } = await timeProcesses({
    '2 methods': call('prog.js', programSource(2)),
    '1,000 methods': call('prog.js', programSource(1000)),
    [BUNDLED]: bundled(programSource(2)),
  });
  return Object.entries(times).map(([size, time]) => ({
    work: `a \`runCli\` program of ${size}`,
    figures: { mcbain: time, [EMPTY_NODE]: empty },
    unit: 'ms',
    ratio: time / empty,
    of: 'an empty Node process',
    target: { atMost: size === BUNDLED ? 1.6 : 1.8 },
  }));
}
