import { createApi, provide, topic } from 'mcbain';
import { parseArgs, runCli } from 'mcbain/cli';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const plain = provide('plain').callback(() => 1);
const needy = provide('needy')
  .context<{ db: string; user: number }>()
  .callback(() => 1);

test('a program of one method must be given the context that it needs', () => {
  expectTypeOf(runCli(plain)).toEqualTypeOf<Promise<number>>();
  runCli(needy, { context: ({ env }) => ({ db: env.DB ?? '', user: 1 }) });
  // @ts-expect-error no context
  runCli(needy);
  // @ts-expect-error no user
  runCli(needy, { context: () => ({ db: '' }) });
  // @ts-expect-error it has no subcommands
  runCli(plain, { defaultSubcommand: 'plain' });
});

test('a program gives only the context that setup does not', () => {
  const topics = { T: topic({ methods: [needy] }) };
  const api = createApi({ name: 'A', topics, setup: async () => ({ db: '' }) });
  runCli(api, { context: () => ({ user: 1 }) });
  // @ts-expect-error no user
  runCli(api, { context: () => ({ db: '' }) });
  // @ts-expect-error no db
  runCli(createApi({ name: 'A', topics }), { context: () => ({ user: 1 }) });
});

test('parseArgs gives the parameters as the callback would get them', () => {
  const method = provide('m')
    .param('size', v.pipe(v.string(), v.transform(Number)))
    .param('name', v.optional(v.string(), 'a'))
    .callback(() => 1);
  expectTypeOf(parseArgs(method, [])).resolves.toEqualTypeOf<{ size: number; name: string }>();
});
