import { middleware, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { served } from '../../support/servers.js';

test('a GET varies by the headers that its middleware declares, at any address', async () => {
  const tenant = middleware({ headers: { 'X-Tenant': 'string' } }, (_, next) => next());
  const plan = provide('plan')
    .route('GET /plan')
    .use(tenant)
    .callback((_, { headers }) => headers.get('x-tenant'));
  const url = await served(apiOf(plan));
  const answers = [await fetch(`${url}/plan`), await fetch(`${url}/t/plan`)];
  const onResponse = (answer) => void answers.push(answer);
  await createClient(url).call('t.plan', {}, { get: true, onResponse });
  expect(answers.map(({ headers }) => headers.get('vary'))).toEqual(Array(3).fill('X-Tenant'));
});
