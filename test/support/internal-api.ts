import { createApi, provide, topic } from 'mcbain';

/** No stranger may read any of these words. */
export const INTERNAL_WORDS = /purge|Wipes|Efface|vault|rotate/i;

/** `t.purge` and the whole topic `vault` are internal. */
export function internalApi(name = 'Test') {
  const purge = provide('purge')
    .description('Wipes all data.')
    .internal()
    .readonly()
    .route('DELETE /things/{id}')
    .route('GET /purge/{token}')
    .param('id', { string: true }, { complete: () => ['purge-me'] })
    .param('token', { string: true }, { secret: true })
    .callback(() => 'wiped');
  const show = provide('show')
    .route('GET /things/{id}')
    .param('id', 'string')
    .callback((_, { call }) => call('t.purge'));
  const rotate = provide('rotate')
    .internal()
    .callback(() => 'done');
  return createApi({
    name,
    topics: { T: topic({ methods: [purge, show] }), Vault: topic({ methods: [rotate] }) },
    translations: { fr: { 'Wipes all data.': 'Efface tout.' } },
  });
}
