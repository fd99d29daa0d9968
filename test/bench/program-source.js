/** The source of a `runCli` program with `math.add` and as many more methods as make `count`. */
export function programSource(count) {
  return `import { createApi, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';

const method = (name) => provide(name)
  .description('Receives two integers, returns their sum.')
  .param('one', { integer: true, required: true }, { complete: () => ['10', '11'] })
  .param('two', { integer: true, required: true })
  .returns('integer')
  .callback(({ one, two }) => one + two);

const methods = Array.from({ length: ${count} }, (_, index) => method(index ? 'm' + index : 'add'));
await runCli(createApi({ name: 'Prog', topics: { Math: topic({ methods }) } }));
`;
}

/** The program of 2 methods, in trpc-cli. */
export const TRPC_CLI_SOURCE = `import { initTRPC } from '@trpc/server';
import { createCli } from 'trpc-cli';
import * as v from 'valibot';

const t = initTRPC.create();
const integer = v.pipe(v.number(), v.integer());
const method = () => t.procedure
  .meta({ description: 'Receives two integers, returns their sum.' })
  .input(v.object({ one: integer, two: integer }))
  .output(integer)
  .query(({ input }) => input.one + input.two);

await createCli({ router: t.router({ math: t.router({ add: method(), m1: method() }) }) }).run();
`;

/** The same in commander, which has no schemas. */
export const COMMANDER_SOURCE = `import { InvalidArgumentError, program } from 'commander';

function integer(text) {
  if (!/^-?\\d+$/.test(text)) throw new InvalidArgumentError('Not an integer.');
  return Number(text);
}

const math = program.command('math');
for (const name of ['add', 'm1'])
  math
    .command(name)
    .description('Receives two integers, returns their sum.')
    .requiredOption('--one <integer>', '', integer)
    .requiredOption('--two <integer>', '', integer)
    .action(({ one, two }) => console.log(one + two));
program.parse();
`;
