import { existsSync } from 'node:fs';
import { createClient } from '@libsql/client';
import { expect, test } from 'vitest';
import { conduitAt } from '../support/conduit.js';
import { BIN, EXAMPLES, folderWith, mcbain } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const API = ['--api', `${EXAMPLES}/conduit`];
const env = { CONDUIT_DB: '', CONDUIT_SECRET: '' };

test('two servers that start together share a new database, and settle races', async () => {
  const cwd = folderWith();
  const args = [BIN, 'serve', ...API, '--base-path', '/api', '--port', '0'];
  const servers = await Promise.all([1, 2].map(() => serverProcess(args, { cwd, env })));
  const [one, other] = servers.map(({ url }) => conduitAt(url));
  const atOnce = (count, send) =>
    Promise.all(Array.from({ length: count }, (_, n) => send(n % 2 ? one : other, n)));

  const token = await one.register('writer');
  expect((await other.ask('GET /user', token)).body.user.username).toBe('writer');

  const registered = await atOnce(4, ({ ask }, n) =>
    ask('POST /users', undefined, {
      user: { username: `twin${n}`, email: 'twin@example.com', password: 'password' },
    }),
  );
  expect(registered.map(({ status }) => status).sort()).toEqual([201, 422, 422, 422]);

  const slugs = (await atOnce(40, ({ publish }) => publish(token, 'Same'))).map(({ slug }) => slug);
  expect(new Set(slugs).size).toBe(40);

  const answers = await atOnce(40, ({ ask }, n) =>
    n === 20
      ? ask('DELETE /articles/same', token)
      : ask(`POST /articles/same/${n % 3 ? 'comments' : 'favorite'}`, token, {
          comment: { body: 'B' },
        }),
  );
  expect(answers.filter(({ status }) => ![200, 404].includes(status))).toEqual([{ status: 204 }]);

  const db = createClient({ url: `file:${cwd}/conduit.db`, timeout: 5000 });
  const lock = await db.transaction('write');
  const left = await lock.execute('select 1 from comments union all select 1 from favorites');
  expect(left.rows).toEqual([]);
  const waiting = one.publish(token, 'Patient');
  setTimeout(() => lock.commit(), 300);
  expect((await waiting).slug).toBe('patient');
  db.close();
});

test('the same declaration gives describe, call and test', async () => {
  const cwd = folderWith();
  const run = (command, ...args) => mcbain([command, ...API, ...args], { cwd, env });
  expect((await run('describe', 'articles.get')).stdout).toContain('GET /articles/{slug}');
  expect(existsSync(`${cwd}/conduit.db`)).toBe(false);

  const user = JSON.stringify({ username: 'writer', email: 'w@example.com', password: 'password' });
  const { token } = JSON.parse((await run('call', 'users.register', '--user', user)).stdout).user;
  const header = ['--header', `Authorization: Token ${token}`];
  expect((await run('call', 'users.current', ...header)).stdout).toContain('w@example.com');
  expect(await run('test', ...header)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('8 passed'),
  });
});
