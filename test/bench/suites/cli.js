/** How long a `runCli` program takes to answer. */
import { programSource } from '../program-source.js';
import { createProject } from '../project.js';
import { EMPTY_NODE, timeProcesses } from '../time-processes.js';

const call = (count) => ({
  argv: ['prog.js', 'math', 'add', '--one', '1', '--two', '4'],
  cwd: createProject({ 'prog.js': programSource(count) }),
  check: /^5\n$/,
});

export default async function cli() {
  const { [EMPTY_NODE]: empty, ...times } = await timeProcesses({
    '2 methods': call(2),
    '1,000 methods': call(1000),
  });
  return Object.entries(times).map(([size, time]) => ({
    work: `a \`runCli\` program of ${size}`,
    figures: { mcbain: time, [EMPTY_NODE]: empty },
    unit: 'ms',
    ratio: time / empty,
    of: 'an empty Node process',
    target: { atMost: 1.8 },
  }));
}
