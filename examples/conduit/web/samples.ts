import { createClient } from 'mcbain/client';
import type conduit from '../index.js';

const TEAS = {
  Assam: 'Malty and strong enough for milk.',
  Ceylon: 'Bright, brisk and good over ice.',
  Darjeeling: 'Light, with a note of muscat grapes.',
  'Earl Grey': 'Black tea scented with bergamot.',
  Genmaicha: 'Green tea with roasted rice.',
  Hojicha: 'Roasted until it is brown and nutty.',
  Jasmine: 'Scented with fresh blossoms overnight.',
  Keemun: 'Gentle, with a trace of smoke.',
  Matcha: 'Whisk it, and drink the whole leaf.',
  Oolong: 'The same leaves give several cups.',
  Rooibos: 'Not tea at all, and free of caffeine.',
  Sencha: 'Keep the water well below the boil.',
};

/** Adds an account and its articles, through the API. */
export async function addSamples(url: string): Promise<void> {
  const { user } = await createClient<typeof conduit>(url).call('users.register', {
    user: { username: 'reader', email: 'reader@example.com', password: 'green tea' },
  });
  const headers = { authorization: `Token ${user.token}` };
  const client = createClient<typeof conduit>(url, { headers });
  for (const [tea, description] of Object.entries(TEAS)) {
    const article = { title: `How to brew ${tea}`, description, body: description };
    await client.call('articles.create', { article });
  }
}
