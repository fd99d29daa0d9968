import { BadRequest, provide } from 'mcbain';
import { parseArgs } from 'mcbain/cli';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';

const called = vi.fn();
const send = provide('send')
  .use(called)
  .param('to', 'string', { position: 0 })
  .param('copies', v.optional(v.pipe(v.number(), v.maxValue(5)), 1), { aliases: ['n'] })
  .param('format', v.optional(v.pipe(v.string(), v.toUpperCase())))
  .param('key', v.optional(v.pipe(v.string(), v.minLength(12))), { secret: true })
  .returns('integer')
  .callback(called);

test('gives the validated parameters, and calls nothing', async () => {
  expect(await parseArgs(send, ['ada', '--format', 'a4'])).toEqual({
    to: 'ada',
    copies: 1,
    format: 'A4',
  });
  expect(await parseArgs(send, ['-n3', 'ada'])).toEqual({ to: 'ada', copies: 3 });
  expect(called).not.toHaveBeenCalled();
});

test.each([
  [['ada', '-n', '6'], { rejects: { copies: ['max_value(5)'] } }],
  [[], { rejects: { to: ['required(1)'] } }],
  [['ada', '--copis', '1'], { message: 'Unknown option --copis. Did you mean --copies?' }],
  [['ada', '--json'], { message: 'Unknown option --json.' }],
  [['ada', 'bob'], { message: 'Too many arguments.' }],
  [['ada', '--key', 'hunter2'], { rejects: { key: ['min_length(12)'] } }],
])('%j is a BadRequest', async (argv, expected) => {
  const error = await parseArgs(send, argv).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BadRequest);
  expect(error).toMatchObject(expected);
  expect(JSON.stringify(error)).not.toContain('hunter2');
});

test('an async check is awaited', async () => {
  const method = provide('m')
    .param(
      'name',
      v.pipeAsync(
        v.string(),
        v.checkAsync(async (name) => name === 'ada'),
      ),
    )
    .callback(called);
  expect(await parseArgs(method, ['--name', 'ada'])).toEqual({ name: 'ada' });
  await expect(parseArgs(method, ['--name', 'bob'])).rejects.toBeInstanceOf(BadRequest);
});
