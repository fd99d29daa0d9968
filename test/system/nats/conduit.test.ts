import { cpSync, symlinkSync } from 'node:fs';
import { connect } from '@nats-io/transport-node';
import { expect, test, vi } from 'vitest';
import { afterFile } from '../../support/clean-up.js';
import { conduitAt } from '../../support/conduit.js';
import { EXAMPLES, folderWith, PACKAGE, PROJECT, ROOT, start } from '../../support/projects.js';

const env = { CONDUIT_DB: '', CONDUIT_SECRET: '' };

// The script is not in the package, so it gets a folder where it finds the package's files.
const layout = folderWith({ 'package.json': { type: 'module' } });
cpSync(`${ROOT}/scripts/conduit-nats.js`, `${layout}/scripts/conduit-nats.js`);
symlinkSync(`${PACKAGE}/dist`, `${layout}/dist`);
symlinkSync(EXAMPLES, `${layout}/examples`);
symlinkSync(`${PROJECT}/node_modules`, `${layout}/node_modules`);

// What `npm run conduit:nats` runs, in a folder for its database.
function script(...args) {
  const started = start(process.execPath, [`${layout}/scripts/conduit-nats.js`, ...args], {
    cwd: folderWith(),
    env,
  });
  afterFile(() => started.child.kill() && started.done);
  return started;
}

test('Conduit works behind the gateway, with its topics split over two workers', async () => {
  const { child, output, done } = script('--port', '0');
  const [url] = await vi.waitUntil(() => /(?<=^gateway: ).*(?=\n)/m.exec(output.stdout), 50_000);
  const { ask, register, publish } = conduitAt(url);

  const [writer, reader] = await Promise.all([register('writer'), register('reader')]);
  const { slug } = await publish(writer, 'Green tea', ['tea']);
  expect((await ask('POST /profiles/writer/follow', reader)).body.profile.following).toBe(true);
  await ask(`POST /articles/${slug}/favorite`, reader);
  await ask(`POST /articles/${slug}/comments`, reader, { comment: { body: 'Good' } });
  expect((await ask('GET /articles/feed?limit=1', reader)).body.articles).toMatchObject([
    { slug, favoritesCount: 1, author: { following: true } },
  ]);
  expect((await ask(`GET /articles/${slug}/comments`)).body.comments).toHaveLength(1);
  expect((await ask('GET /tags')).body).toEqual({ tags: ['tea'] });
  const user = { username: 'third', email: 'third@example.com', password: 'password', extra: 1 };
  const answers = [
    await ask('POST /users', undefined, { user }),
    await ask('POST /users', undefined, { user }),
    await ask('POST /users', undefined, { user: {} }),
    await ask('GET /articles?limit=many'),
    await ask('GET /user'),
    await ask(`DELETE /articles/${slug}`, reader),
    await ask(`DELETE /articles/${slug}`, writer),
    await ask(`GET /articles/${slug}`),
  ];
  expect(answers.map(({ status }) => status)).toEqual([201, 422, 422, 422, 401, 403, 204, 404]);
  expect(output.stderr).toContain('The gateway cannot run routeErrors.format of Conduit');

  const [servers] = /nats:\/\/[^/]+/.exec(output.stdout);
  const connection = await connect({ servers, reconnect: false });
  const shares = [];
  for await (const reply of await connection.requestMany('$SRV.INFO', '', { maxWait: 2000 })) {
    const topics = reply.json().endpoints.map(({ subject }) => subject.split('.')[2]);
    if (shares.push([...new Set(topics)].join()) === 2) break;
  }
  expect(shares.sort()).toEqual(['articles,comments,favorites,tags', 'users,profiles']);

  // The workers and the gateway share its standard error, so `done` waits for them too.
  child.kill();
  expect((await done).code).toBe(0);
  await connection.closed();
});

test('the script stops the others when one of them fails', async () => {
  expect(await script('--port', 'x').done).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('gateway has ended'),
  });
});
