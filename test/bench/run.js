/** `npm run bench [-- suite ...]`: runs the suites, and prints their rows as a Markdown table. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus } from 'node:os';
import { renderTable } from './table.js';

/** Each names a module in ./suites, whose default export returns rows. */
const SUITES = [
  'calls',
  'middleware',
  'zod',
  'scale',
  'shared-specs',
  'schemas',
  'input-output',
  'types',
  'start-up',
  'bundles',
  'completion',
  'http',
  'routes',
  'read',
  'billing',
  'overload',
  'client',
  'socket',
  'nats',
];

/** A process for each suite, so that none inherits another's heap or optimised code. */
async function runSuite(name) {
  const child = fork(new URL('./suite-process.js', import.meta.url), [name], {
    execArgv: ['--expose-gc'],
    serialization: 'advanced',
    // Whatever a suite prints goes to standard error, and stays out of the table.
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  let rows;
  child.on('message', (message) => {
    rows = message;
  });
  const [code] = await once(child, 'close');
  if (code === 0 && rows) return rows;
  console.error(`The suite ${name} failed, so the table leaves it out.`);
  process.exitCode = 1;
  return [];
}

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite named ${unknown}. Choose from ${SUITES.join(', ')}.`);
  process.exit(2);
}

const rows = [];
for (const name of chosen.length > 0 ? chosen : SUITES) {
  console.error(`Running ${name}`);
  rows.push(...(await runSuite(name)));
}
const processor = cpus()[0]?.model ?? process.arch;
console.log(`Node ${process.version}, ${availableParallelism()} cores, ${processor}\n`);
console.log(renderTable(rows));
