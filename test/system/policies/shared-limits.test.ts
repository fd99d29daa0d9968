import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { postgres, redis } from '../../support/databases.js';
import { burst, countOf, service } from './service.js';

test.each([
  ['POSTGRES', postgres],
  ['REDIS', redis],
])('two processes share a limit in %s, and refuse while it is down', async (name, start) => {
  const store = await start();
  const servers = [await service({ [name]: store.url }), await service({ [name]: store.url })];
  const long = randomBytes(300).toString('hex');
  for (const user of ['ada', `${long}1`, `${long}2`, 'a\0b']) {
    const replies = await Promise.all(burst(servers, 30, 'open', user));
    expect([countOf(replies, 200), countOf(replies, 429)], user).toEqual([10, 20]);
  }

  const [server] = servers;
  await store.stop();
  expect(await server.post('limited', 'bo')).toMatchObject({ status: 500 });
  await expect.poll(() => server.output.stderr).toContain('fault The store of rateLimit() failed');
  expect(await server.post('open', 'bo')).toMatchObject({ status: 200 });
  await store.restart();
  await expect.poll(() => server.post('limited', 'bo')).toMatchObject({ status: 200 });
});
