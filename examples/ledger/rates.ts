import { provide, topic } from 'mcbain';
import * as v from 'valibot';
import { Currency, Money } from './types.js';

/** What one euro buys. These are samples, and no market's rates. */
const perEuro: Record<Money['currency'], number> = { EUR: 1, GBP: 0.8, USD: 1.25 };

export default topic({
  description: 'Exchange rates.',
  methods: {
    /** Sets what one euro buys of another currency. */
    set: provide()
      .description('Sets what one euro buys of another currency.')
      .param('currency', v.picklist(['GBP', 'USD']), { position: 0 })
      .param('rate', v.pipe(v.number(), v.minValue(0.001), v.maxValue(1000)), { position: 1 })
      .callback(({ currency, rate }) => {
        perEuro[currency] = rate;
      }),

    /** Gives what one euro buys of each currency. */
    list: provide()
      .description('Gives what one euro buys of each currency.')
      .readonly()
      .returns(v.record(Currency, v.number()))
      .callback(() => perEuro),

    /** Converts an amount, to the nearest cent. */
    convert: provide()
      .description('Converts an amount, to the nearest cent.')
      .readonly()
      .param('money', Money)
      .param('to', Currency)
      .returns(Money)
      .example({
        params: { money: { cents: 1000, currency: 'GBP' }, to: 'EUR' },
        result: { cents: 1250, currency: 'EUR' },
      })
      .callback(({ money, to }) => ({
        cents: Math.round((money.cents / perEuro[money.currency]) * perEuro[to]),
        currency: to,
      })),
  },
});
