import { nkeys } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { broker, workerProcess } from '../../support/broker.js';
import { folderWith, mcbain } from '../../support/projects.js';

const base64 = (bytes) => Buffer.from(bytes).toString('base64url');

function jwtOf(subject, issuer, nats) {
  const claims = {
    iss: issuer.getPublicKey(),
    sub: subject.getPublicKey(),
    nats: { ...nats, version: 2 },
  };
  const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims]
    .map((part) => base64(JSON.stringify(part)))
    .join('.');
  return `${signed}.${base64(issuer.sign(Buffer.from(signed)))}`;
}

/** A broker that trusts one operator, and the `.creds` file of a user, as Windows would save it. */
function withCredsFile() {
  const [operator, account, user] = [
    nkeys.createOperator(),
    nkeys.createAccount(),
    nkeys.createUser(),
  ];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const accountJwt = jwtOf(account, operator, {
    type: 'account',
    limits: { ...unlimited, conn: -1, wildcards: true },
  });
  const creds = [
    '\ufeff-----BEGIN NATS USER JWT-----',
    jwtOf(user, account, { type: 'user', ...unlimited }),
    '------END NATS USER JWT------',
    '',
    '-----BEGIN USER NKEY SEED-----',
    Buffer.from(user.getSeed()).toString(),
    '------END USER NKEY SEED------',
    '',
  ].join('\r\n');
  const config = `operator: ${jwtOf(operator, operator, { type: 'operator' })}
    resolver: MEMORY
    resolver_preload: { ${account.getPublicKey()}: ${accountJwt} }`;
  return { config, env: { NATS_CREDS: `${folderWith({ 'user.creds': creds })}/user.creds` } };
}

const withToken = () => ({
  config: 'authorization { token: "green-tea" }',
  env: { NATS_TOKEN: 'green-tea' },
});

test.concurrent.each([
  ['NATS_TOKEN', withToken],
  ['NATS_CREDS', withCredsFile],
])('%s signs in a worker and a caller', async (_, setUp) => {
  const { config, env } = setUp();
  const { url } = await broker({ config });
  await workerProcess(url, [], { env });
  const call = ['call', `${url}/Shop`, 't.twice', '--a', '2'];
  expect(await mcbain(call, { env })).toEqual({ code: 0, stdout: '4\n', stderr: '' });
  expect((await mcbain(call)).stderr).toMatch(/authorization/i);
});
