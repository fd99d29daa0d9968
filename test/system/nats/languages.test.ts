import { expect, test } from 'vitest';
import { broker, clientOn, workerOn } from '../../support/broker.js';
import api from '../../support/translated-api.js';

test('a worker answers each caller in the language of its Accept-Language', async () => {
  const { url } = await broker();
  await workerOn(url, api);
  for (const [headers, message] of [
    [{ 'Accept-Language': 'fr' }, 'est obligatoire'],
    [{}, 'is required'],
  ]) {
    const client = await clientOn(url, 'Calc', { headers });
    await expect(client.call('math.add', {})).rejects.toMatchObject({ issues: [{ message }] });
  }
});
