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
