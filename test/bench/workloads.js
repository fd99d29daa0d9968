/**
 * The work that every contender does, with the same checks in each schema language: undeclared
 * parameters are refused, and undeclared keys further in are not. Schemas come from functions, so
 * that each method has objects of its own.
 *
 * @typedef {object} Workload
 * @property {string} topic
 * @property {() => { params: object, returns: unknown }} specs For mcbain.
 * @property {() => object} valibot
 * @property {() => object} jsonSchema
 * @property {() => object} moleculer
 * @property {(params: object) => number} callback Trivial, so that the framework is what is timed.
 * @property {(seed: number) => object} valid
 * @property {(seed: number) => object} invalid An input with one bad field.
 * @property {() => object[]} violations An input against each check.
 */
import * as v from 'valibot';

export const STATUSES = ['draft', 'placed', 'paid', 'shipped'];
export const SKU = '^[A-Z]{3}-\\d{4}$';

export const integer = () => v.pipe(v.number(), v.safeInteger());

const jsonObject = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});

/** @type {Workload} */
export const twoIntegers = {
  topic: 'math',
  specs: () => ({
    params: { one: { integer: true, required: true }, two: { integer: true, required: true } },
    returns: 'integer',
  }),
  valibot: () => v.strictObject({ one: integer(), two: integer() }),
  jsonSchema: () => ({
    ...jsonObject({ one: { type: 'integer' }, two: { type: 'integer' } }),
    additionalProperties: false,
  }),
  moleculer: () => ({
    $$strict: true,
    one: { type: 'number', integer: true },
    two: { type: 'number', integer: true },
  }),
  callback: ({ one, two }) => one + two,
  valid: (seed) => ({ one: seed, two: (seed * 31) % 1000 }),
  invalid: (seed) => ({ one: seed, two: String(seed) }),
  violations: () => [{ one: 1 }, { one: 0.5, two: 0.5 }, { one: 1, two: 2, three: 3 }],
};

const orderEntries = () => ({
  id: integer(),
  customer: v.object({ name: v.string(), email: v.string(), member: v.boolean() }),
  status: v.picklist([...STATUSES]),
  items: v.array(
    v.object({
      sku: v.pipe(v.string(), v.regex(new RegExp(SKU))),
      quantity: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
      price: v.pipe(v.number(), v.minValue(0)),
    }),
  ),
});

function lineItem(seed) {
  const letters = [1, 7, 11].map((step) => String.fromCharCode(65 + ((seed * step) % 26)));
  return {
    sku: `${letters.join('')}-${1000 + ((seed * 37) % 9000)}`,
    quantity: 1 + (seed % 9),
    price: (seed % 200) + 0.95,
  };
}

/** A valid order with `length` line items. */
export function orderOf(seed, length = 10) {
  return {
    id: seed,
    customer: { name: `Customer ${seed}`, email: `c${seed}@example.com`, member: seed % 3 === 0 },
    status: STATUSES[seed % STATUSES.length],
    items: Array.from({ length }, (_, index) => lineItem(seed * length + index)),
  };
}

function withItem(seed, change) {
  const input = orderOf(seed);
  Object.assign(input.items[seed % input.items.length], change);
  return input;
}

/** @type {Workload} */
export const order = {
  topic: 'orders',
  specs: () => ({ params: orderEntries(), returns: 'integer' }),
  valibot: () => v.strictObject(orderEntries()),
  jsonSchema: () => ({
    ...jsonObject({
      id: { type: 'integer' },
      customer: jsonObject({
        name: { type: 'string' },
        email: { type: 'string' },
        member: { type: 'boolean' },
      }),
      status: { enum: [...STATUSES] },
      items: {
        type: 'array',
        items: jsonObject({
          sku: { type: 'string', pattern: SKU },
          quantity: { type: 'integer', minimum: 1 },
          price: { type: 'number', minimum: 0 },
        }),
      },
    }),
    additionalProperties: false,
  }),
  moleculer: () => ({
    $$strict: true,
    id: { type: 'number', integer: true },
    customer: { type: 'object', props: { name: 'string', email: 'string', member: 'boolean' } },
    status: { type: 'enum', values: [...STATUSES] },
    items: {
      type: 'array',
      items: {
        type: 'object',
        props: {
          sku: { type: 'string', pattern: new RegExp(SKU) },
          quantity: { type: 'number', integer: true, min: 1 },
          price: { type: 'number', min: 0 },
        },
      },
    },
  }),
  callback: ({ id, items }) => id + items[items.length - 1].quantity,
  valid: (seed) => orderOf(seed),
  invalid: (seed) => withItem(seed, { sku: `bad-${seed}` }),
  violations: () => [
    { ...orderOf(1), id: '1' },
    { ...orderOf(1), customer: { name: 'No email', member: true } },
    { ...orderOf(1), status: 'lost' },
    { ...orderOf(1), coupon: 'FREE' },
    withItem(1, { quantity: 0 }),
    withItem(1, { price: -1 }),
  ],
};

/**
 * Varied inputs, laid out in memory as a parsed request is. The default count is a prime, so that
 * a loop over methods and inputs pairs each with each.
 */
export function inputsOf(make, count = 101) {
  return JSON.parse(JSON.stringify(Array.from({ length: count }, (_, seed) => make(seed))));
}

/** A page of a list, as a database would give it. */
export const ROWS = inputsOf(
  (id) => ({
    id,
    title: `A pot of tea, number ${id}`,
    author: `writer${id}`,
    price: id + 0.95,
    isNew: id % 3 === 0,
  }),
  50,
);

/** A page of a typical read. No result declares `passwordHash`, so each server must leave it out. */
export const INVOICES = Array.from({ length: 40 }, (_, index) => ({
  id: 1000 + index,
  title: `Invoice ${index} for tea`,
  total: 13.25 * index + 0.5,
  isPaid: index % 2 === 0,
  createdAt: new Date(1_700_000_000_000 + index * 86_400_123),
  customer: { id: index, name: `Customer ${index}`, passwordHash: 'x' },
  tags: ['tea', 'export', `batch-${index}`],
}));
