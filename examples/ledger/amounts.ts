import { provide, topic } from 'mcbain';
import * as v from 'valibot';
import rates from './rates.js';
import { Money } from './types.js';

export default topic({
  description: 'Arithmetic on money.',
  methods: {
    /** Divides an amount by weights, and loses no cent. */
    split: provide()
      .description(`
        Divides an amount by weights, and loses no cent.

        Each share is rounded so that the shares up to it come as near as they can to their exact
        total. The last share thus makes up the whole.
      `)
      .readonly()
      .param('money', Money)
      .param(
        'weights',
        v.pipe(v.array(v.pipe(v.number(), v.finite(), v.gtValue(0))), v.minLength(1)),
      )
      .returns(v.array(Money))
      .example({
        params: { money: { cents: 100, currency: 'EUR' }, weights: [1, 1, 1] },
        result: [
          { cents: 33, currency: 'EUR' },
          { cents: 34, currency: 'EUR' },
          { cents: 33, currency: 'EUR' },
        ],
      })
      .callback(({ money: { cents, currency }, weights }) => {
        const whole = weights.reduce((total, weight) => total + weight);
        let weighed = 0;
        let given = 0;
        return weights.map((weight) => {
          weighed += weight;
          const share = Math.round(cents * (weighed / whole)) - given;
          given += share;
          return { cents: share, currency };
        });
      }),

    /** Writes an amount for people. */
    format: provide()
      .description('Writes an amount for people.')
      .readonly()
      .param('money', Money)
      .param('locale', v.optional(v.picklist(['en', 'fr', 'de']), 'en'))
      .returns('string')
      .example({ params: { money: { cents: 1250, currency: 'EUR' } }, result: '€12.50' })
      .callback(({ money: { cents, currency }, locale }) =>
        (cents / 100).toLocaleString(locale, { style: 'currency', currency }),
      ),
  },
  topics: { Rates: rates },
});
