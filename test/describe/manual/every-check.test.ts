import { type } from 'arktype';
import { createApi, provide, topic } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { factsOf } from '../../../src/describe/manual/facts.js';
import { LIBRARIES } from '../../support/every-check.js';

function manifestOf(spec, options) {
  const method = provide('m')
    .param('x', spec, options)
    .callback(() => 1);
  return toManifest(createApi({ name: 'A', topics: { T: topic({ methods: [method] }) } }));
}

const facts = (spec) => factsOf(manifestOf(spec).topics[0].methods[0].params[0].schema).join(', ');

/** What only changes a value, refuses nothing that its type allows, or needs a value of Effect's own. */
const REFUSES_NOTHING =
  /^(float64|trim|to\w+Case|fromBrand|\w+BigDecimal|string\.(capitalize|lower|upper|trim|normalize(\.NF\w+)?))$/;

test.each(Object.keys(LIBRARIES))(
  'the manual shows every check of %s',
  { timeout: 60_000 },
  (library) => {
    const { cases, untried } = LIBRARIES[library]();
    const unshown = cases.filter(({ base, spec }) => facts(spec) === facts(base));
    expect(cases.length).toBeGreaterThan(50);
    expect(untried.filter((name) => !REFUSES_NOTHING.test(name))).toEqual([]);
    expect(unshown.map(({ name, kind }) => `${name} on ${kind}`)).toEqual([]);
  },
);

const DAY = new Date('2020-01-01');
const Kind = { Asset: 'A', Income: 'I' };

test.each([
  [z.string().trim().email(), 'string, must be an email address'],
  [z.string().trim().max(20), 'string, must have at most 20 characters'],
  [z3.string().toLowerCase().min(2), 'string, must have at least 2 characters'],
  [z.string().startsWith('cus_'), 'string, must start with cus_'],
  [z3.string().endsWith('.md'), 'string, must end with .md'],
  [z3.string().email().regex(/^a/), 'string, an email address, must match /^a/'],
  [v.pipe(v.string(), v.email(), v.regex(/^a/)), 'string, an email address, must match /^a/'],
  [z.date().min(DAY), 'date, must be at least 2020-01-01T00:00:00.000Z'],
  [z3.date().max(DAY), 'date, must be at most 2020-01-01T00:00:00.000Z'],
  [z.number().multipleOf(0.01), 'number, must be a multiple of 0.01'],
  [z.number().refine(Boolean, 'must not be zero'), 'number, must not be zero'],
  [z.instanceof(URL), 'any, must be an instance of URL'],
  [type.instanceOf(URL), 'any, must be an instance of URL'],
  [z.string().transform(Number).pipe(z.int()), 'string, must pass a check after conversion'],
  [
    v.pipe(v.string(), v.transform(Number), v.integer()),
    'string, must pass a check after conversion',
  ],
  [v.pipe(v.string(), v.parseJson()), 'string, must be valid JSON'],
  [v.optional(v.number(), Infinity), 'number, default Infinity'],
  [z.number().default(-Infinity), 'number, default -Infinity'],
  [v.nullable(v.literal('a')), 'string or null, one of a | null'],
  [v.enum(Kind), 'string, one of A (Asset) | I (Income)'],
  [z.enum(Kind).nullable(), 'string or null, one of A (Asset) | I (Income)'],
  [z3.nativeEnum({ Low: 0, High: 1, 0: 'Low', 1: 'High' }), 'integer, one of 0 (Low) | 1 (High)'],
  [z.enum(['a', 'b']), 'string, one of a | b'],
])('spec %# reads as it is enforced', (spec, words) => expect(facts(spec)).toBe(words));

test.each(['code', 'cli', 'http'])(
  "a reader of %s sees the names of an enum's members",
  (reader) => {
    const manual = renderText(manifestOf(v.enum(Kind)), { target: 't.m', for: reader, width: 200 });
    expect(manual).toContain('A (Asset) | I (Income)');
  },
);

test("a secret enum hides its members' names", () => {
  expect(JSON.stringify(manifestOf(v.enum(Kind), { secret: true }))).not.toContain('Asset');
});
