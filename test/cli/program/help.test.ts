import { createApi, provide, topic } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { cli } from '../../support/cli.js';

const apiOf = (...methods) =>
  createApi({ name: 'Prog', version: '1.0', topics: { T: topic({ methods }) } });
const out = async (...given) => (await cli(...given)).stdout;
const echo = (builder) => builder.callback((params) => JSON.stringify(params));
const complete = (api, line) =>
  out(api, [], { env: { COMP_LINE: line, COMP_POINT: `${line.length}` } });

const copy = echo(
  provide('copy')
    .description('Copies.')
    .param('retries', { integer: true }, { group: 'Network' })
    .param('deep', { boolean: true })
    .param('proxy', v.optional(v.object({ host: v.string() })), { group: 'Network' })
    .param('tuning', v.optional(v.object({ block: v.number() })), { hidden: true })
    .param('spare', z.string().optional().meta({ hidden: true }))
    .param('extra', { is_true: true }, { hidden: true, position: 0 }),
);

test('options are listed under their group, with their nested keys', async () => {
  expect(await out(copy, ['--help'])).toMatch(
    /Options:\n {2}--deep, --no-deep .*\n\nNetwork:\n {2}--retries .*\n {2}--proxy .*\n {2}--proxy-host .*\n\n/,
  );
  expect(await out(copy, ['--man'])).toMatch(/deep.*Network:.*retries/s);
});

test('a hidden option works, but nothing advertises it', async () => {
  expect(await out(copy, ['--tuning-block', '4'])).toBe('{"tuning":{"block":4}}\n');
  for (const text of [
    await out(copy, ['--help']),
    await out(copy, ['--man']),
    await complete(copy, 'prog --'),
  ]) {
    expect(text).toContain('retries');
    expect(text).not.toMatch(/tuning|spare|extra/);
  }
  expect((await cli(copy, ['--tunin'])).stderr).toBe('ERROR 400: Unknown option --tunin.\n');
});

test('subcommands are listed under their first tag, and --subcommands stays flat', async () => {
  const api = apiOf(
    echo(provide('a').tags('admin', 'slow')),
    echo(provide('b')),
    echo(provide('c').tags('admin')),
  );
  expect(await out(api, ['t', '--help'])).toContain('Subcommands:\n  b\n\nAdmin:\n  a\n  c\n');
  expect(await out(api, ['--subcommands'])).toBe('t a\nt b\nt c\n');
});

test.each([
  ['a rule', { boolean: true, is_true: true }],
  ['a literal', v.optional(v.literal(true))],
  ['a value', v.pipe(v.boolean(), v.value(true))],
  ['Zod', z.literal(true).optional()],
])('a flag that can only be true has no --no-x: %s', async (_, spec) => {
  const method = echo(provide('m').param('agree', spec));
  expect(await out(method, ['--help'])).toMatch(/^ {2}--agree {2}/m);
  expect(await complete(method, 'prog --no-a')).not.toContain('agree');
});

test('-v prints the version, and --man the page of this very program', async () => {
  expect(await out(apiOf(copy), ['-v'])).toBe('prog 1.0\n');
  const options = { version: '2.0', env: { SOURCE_DATE_EPOCH: '86400' } };
  expect(await out(copy, ['-v'], options)).toBe('prog 2.0\n');
  const page = await out(copy, ['--man'], options);
  expect(page).toMatch(/^\.TH "PROG" 1 1970-01-02 "prog 2\.0"/m);
  expect(page).not.toMatch(/COMMANDS|main/);
  const subcommands = { twice: { method: 't.copy', params: { retries: 2 } } };
  expect(await out(apiOf(copy), ['--man'], { subcommands })).toContain('.SS "twice"');
});

test('-v and --man yield to parameters, also those of the default subcommand', async () => {
  const own = echo(
    provide('m')
      .param('loud', { boolean: true }, { aliases: ['v'] })
      .param('man', 'string'),
  );
  const [argv, printed] = [['-v', '--man', 'x'], '{"loud":true,"man":"x"}\n'];
  expect(await out(own, argv)).toBe(printed);
  expect(await out(apiOf(own), argv, { defaultSubcommand: 't.m' })).toBe(printed);
  expect(await out(apiOf(own), ['--man', 'x', '-v'], { defaultSubcommand: 't.m' })).toBe(printed);
});

test("-v and --man yield to the program's own common options", async () => {
  const method = provide('m').callback((_, { context }) => JSON.stringify(context));
  const options = {
    commonOptions: { verbose: { aliases: ['v'] }, man: {} },
    context: (call) => call.options,
  };
  expect(await out(method, ['-v', '--man'], options)).toBe('{"log-level":"info","man":true}\n');
  expect((await cli(method, ['--man'], { commonOptions: { man: false } })).code).toBe(100);
});

test("Zod's file is called a file", async () => {
  const method = echo(
    provide('m').param('photo', z.file().mime('image/png')).param('more', z.array(z.file())),
  );
  const text = renderText(toManifest(apiOf(method)), { target: 'T.m' });
  expect(text).toContain(
    'photo: required, file, must have one of the media types image/png\n  more: required, array of file\n',
  );
  expect(await out(method, ['--man'])).not.toContain('binary');
});
