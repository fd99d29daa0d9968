/** Whole processes, beside the first release, other libraries, and the same program with 1,000 methods. */
import { join } from 'node:path';
import { apiSource } from '../api-source.js';
import { COMMANDER_SOURCE, programSource, TRPC_CLI_SOURCE } from '../program-source.js';
import { BIN, createProject, ROOT } from '../project.js';
import { buildRelease } from '../releases.js';
import { EMPTY_NODE, runNode, timeProcesses } from '../time-processes.js';

const COMP_LINE = 'prog math add --one 1';
const FIRST = '0.1.0';
const LARGE = '1,000 methods';
const BUNDLED = 'mcbain, bundled';

const program = (count, root) => createProject({ 'prog.js': programSource(count) }, [], root);
const peer = (source, dependencies) => createProject({ 'prog.js': source }, dependencies);

const call = (cwd) => ({
  argv: ['prog.js', 'math', 'add', '--one', '1', '--two', '4'],
  cwd,
  check: /^5\n$/,
});

function bundledCall(cwd) {
  runNode({ argv: [BIN, 'bundle', 'prog.js', '--out', 'tool'], cwd, check: () => true });
  return { ...call(cwd), argv: call(cwd).argv.with(0, 'tool') };
}

const tab = (cwd) => ({
  argv: ['prog.js'],
  cwd,
  env: { COMP_LINE, COMP_POINT: String(COMP_LINE.length) },
  check: /^10\n11\n$/,
});

const describe = (language, root) => ({
  argv: [join(root, 'dist/bin.js'), 'describe', 'MyAPI.Math'],
  cwd: createProject({ [`my-api.${language}`]: apiSource(language) }, [], root),
  check: /one: required, integer/,
});

async function rowsOf(work, commands) {
  const { [LARGE]: large, [BUNDLED]: bundled, ...figures } = await timeProcesses(commands);
  const againstFirst = {
    work: `start-up of ${work}`,
    figures,
    unit: 'ms',
    ratio: figures.mcbain / figures[FIRST],
    of: "the first release's time",
    target: { atMost: 1 },
  };
  const againstSmall = large && {
    work: `${work}, 1,000 methods instead of 2`,
    figures: { '2 methods': figures.mcbain, [LARGE]: large },
    unit: 'ms',
    ratio: large / figures.mcbain,
    of: 'the time',
    target: { atMost: 1.15 },
  };
  const againstEmpty = bundled && {
    work: `start-up of ${work}, bundled`,
    figures: { mcbain: bundled, [EMPTY_NODE]: figures[EMPTY_NODE] },
    unit: 'ms',
    ratio: bundled / figures[EMPTY_NODE],
    of: 'an empty Node process',
    target: { atMost: 1.6 },
  };
  return [againstFirst, againstEmpty, againstSmall].filter(Boolean);
}

export default async function startUp() {
  const release = buildRelease(FIRST);
  const programs = (run) => ({
    mcbain: run(program(2, ROOT)),
    [FIRST]: run(program(2, release)),
    [LARGE]: run(program(1000, ROOT)),
  });
  const manuals = (language) => ({
    mcbain: describe(language, ROOT),
    [FIRST]: describe(language, release),
  });
  return [
    ...(await rowsOf('a `runCli` call', {
      ...programs(call),
      [BUNDLED]: bundledCall(program(2, ROOT)),
      'trpc-cli': call(peer(TRPC_CLI_SOURCE, ['trpc-cli', '@trpc/server'])),
      commander: call(peer(COMMANDER_SOURCE, ['commander'])),
    })),
    ...(await rowsOf('Tab on a completer', programs(tab))),
    ...(await rowsOf('`mcbain describe`, a JavaScript API', manuals('js'))),
    ...(await rowsOf('`mcbain describe`, a TypeScript API', manuals('ts'))),
  ];
}
