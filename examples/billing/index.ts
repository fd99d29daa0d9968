import { createApi } from 'mcbain';
import invoices from './invoices.ts';
import { logger } from './log.ts';
import orgs from './orgs.ts';
import payments from './payments.ts';
import { setup } from './services.ts';

export default createApi({
  name: 'Billing',
  version: '1.0.0',
  description: 'Invoices for many organisations. Sign in at /auth, which sets a cookie.',
  topics: { Orgs: orgs, Invoices: invoices, Payments: payments },
  setup,
  ready: ({ db }) => db.execute('select 1').then(() => true),
  observers: [
    {
      end: ({ id, transport, method, status, ms }) =>
        logger.info({ id, transport, method, status, ms }, 'call'),
    },
  ],
});
