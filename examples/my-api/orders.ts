import { setTimeout as sleep } from 'node:timers/promises';
import { NotFound, provide, topic } from 'mcbain';
import * as v from 'valibot';

const Customer = v.object({
  name: v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(80)),
  email: v.pipe(v.string(), v.email(), v.description('Where the receipt goes.')),
});

const Line = v.object({
  sku: v.pipe(v.string(), v.regex(/^[A-Z]{3}-\d{3}$/)),
  quantity: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(99)), 1),
});

const PRICES_IN_CENTS = new Map([
  ['TEA-001', 450],
  ['MUG-002', 1200],
]);
const SHIPPING_IN_CENTS = { standard: 300, express: 900 };

const quote = provide('quote')
  .description('Prices a list of lines, in cents.')
  .param('lines', v.pipe(v.array(Line), v.minLength(1)))
  .returns('integer')
  .readonly()
  .example({ params: { lines: [{ sku: 'TEA-001', quantity: 2 }] }, result: 900 })
  .callback(({ lines }) =>
    lines.reduce((total, { sku, quantity }) => {
      const price = PRICES_IN_CENTS.get(sku);
      if (price === undefined) throw new NotFound(`No product has the SKU ${sku}`);
      return total + price * quantity;
    }, 0),
  );

let lastId = 0;

const place = provide('place')
  .description('Places an order, and returns its receipt.')
  .param('customer', Customer, { description: 'Who is buying.' })
  .param('lines', v.pipe(v.array(Line), v.minLength(1)))
  .param('shipping', { one_of: ['standard', 'express'], default: 'standard' })
  .returns(v.object({ id: v.pipe(v.number(), v.integer()), total: v.number(), placed: v.date() }))
  .callback(async ({ lines, shipping }, { call, signal }) => {
    const total = call(quote, { lines }) + SHIPPING_IN_CENTS[shipping];
    await sleep(5, undefined, { signal }); // where a real shop would write to its database
    return { id: ++lastId, total, placed: new Date() };
  });

export default topic({ description: 'Quotes and orders.', methods: [quote, place] });
