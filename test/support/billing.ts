/** What the tests of examples/billing do as its users and its payment provider. */
import { createHmac } from 'node:crypto';

export const SECRETS = {
  AUTH_SECRET: 'a secret for the tests, 0123456789 abcdefghijklmnopqrstuvwxyz',
  WEBHOOK_SECRET: 'another secret',
};
export const DRAFT = { customer: 'Tea Rooms', cents: 1200, dueAt: '2999-01-01T00:00:00.000Z' };

export const sign = (body, secret = SECRETS.WEBHOOK_SECRET) =>
  createHmac('sha256', secret).update(body).digest('hex');

/** Makes an account at `url`, and gives its id and the headers of its session. */
export async function signUp(url, send = fetch) {
  const email = `${crypto.randomUUID()}@example.com`;
  const response = await send(
    new Request(`${url}/auth/sign-up/email`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', origin: url },
      body: JSON.stringify({ name: '', email, password: 'green tea' }),
    }),
  );
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  const cookie = response.headers.getSetCookie()[0].split(';')[0];
  return { id: (await response.json()).user.id, headers: { cookie } };
}

/** Delivers a payment as the provider would, in JSON that would not survive parsing and printing. */
export function deliver(url, payment, secret?) {
  const body = JSON.stringify(payment, null, 3);
  return fetch(`${url}/api/webhooks/payments`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-signature': sign(body, secret) },
    body,
  });
}
