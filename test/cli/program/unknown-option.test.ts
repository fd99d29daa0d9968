import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';

const signUp = provide('signUp')
  .param(
    'user',
    v.object({ name: v.string(), password: v.pipe(v.string(), v.metadata({ secret: true })) }),
  )
  .callback(() => {});

test.each([
  ['--user.email', '--user.email'],
  ['--user.passwordhunter2', '--user.password***'],
  ['--user{"password":"hunter2"}', '--user***'],
])('beside a nested secret, %s is shown as %s', async (word, shown) => {
  const { stderr } = await cli(signUp, [word, 'x']);
  expect(stderr).toContain(`Unknown option ${shown}.`);
});
