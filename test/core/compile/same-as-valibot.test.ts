import { inspect } from 'node:util';
import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { compile } from '../../../src/core/compile/compile.js';
import { programOf } from '../../../src/core/compile/emit.js';
import { objectNode } from '../../../src/core/specs/to-node.js';
import { toFindings } from '../../../src/core/validate/findings.js';
import { interpret } from '../../../src/core/validate/validator.js';
import { apiOf, echo } from '../../support/apis.js';
import { calls, POSITIONED, params } from './arbitraries.js';

/** As text, so that the order of keys, holes and -0 all count. */
function observe(validate, value) {
  calls.length = 0;
  for (const pattern of POSITIONED) pattern.lastIndex = 1;
  const { value: output, issues } = validate(value);
  const outcome = issues ? toFindings(issues) : output;
  return { ok: !issues, outcome: inspect(outcome, { depth: null }), calls: [...calls] };
}

test('outputs, rejects and calls of user functions are the same with and without compilation', () => {
  const seen = { accepted: 0, rejected: 0, replayed: 0 };
  fc.assert(
    fc.property(
      params,
      fc.constantFrom('reject', 'strip', 'keep'),
      fc.nat(),
      ({ specs, values }, unknown, seed) => {
        const node = objectNode(Object.entries(specs), { unknown });
        const [compiled, reference] = [compile(node), interpret(node)];
        const isCompiled = programOf(node) !== undefined;
        for (const value of fc.sample(values, { seed, numRuns: 12 })) {
          const expected = observe(reference, value);
          expect(observe(compiled, value)).toEqual(expected);
          if (!isCompiled) continue;
          seen[expected.ok ? 'accepted' : 'rejected']++;
          if (!expected.ok && expected.calls.length > 0) seen.replayed++;
        }
      },
    ),
    { seed: 4, numRuns: Number(process.env.RUNS ?? 2000) },
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(1000);
});

test('the common nodes are compiled, and not left to valibot', () => {
  const line = v.strictObject({
    sku: v.pipe(v.string(), v.trim(), v.regex(/^\w+$/)),
    note: v.nullish(v.string(), ''),
  });
  const specs = {
    lines: v.array(line),
    pair: v.tuple([v.boolean(), v.union([v.literal(1), v.date()])]),
    map: v.record(v.picklist(['a']), v.looseObject({})),
    pay: v.variant('by', [
      v.object({ by: v.literal('card') }),
      v.object({ by: v.literal('cash') }),
    ]),
    rules: { keys: { pin: { min_digits: 4, max_reps: 2, default: '1234' } } },
  };
  const program = programOf(objectNode(Object.entries(specs), { unknown: 'reject' }));
  expect(program.hasEffects).toBe(false);
});

test('a function that calls its own method again does not disturb a replay', () => {
  let depth = 0;
  const again = v.check(() => depth++ > 1 || !api.safeCall('t.m', { a: 'in', b: 0, c: 'x' }).ok);
  const upper = v.transform((text) => text.toUpperCase());
  const api = apiOf(
    echo({
      a: v.pipe(v.string(), upper, v.length(3)),
      b: v.string(),
      c: v.pipe(v.string(), again),
    }),
  );
  expect(api.safeCall('t.m', { a: 'out', b: 0, c: 'x' }).error.rejects).toEqual({
    b: ['string(1)'],
  });
});

test('a schema that would be huge when written out is left to valibot', () => {
  let pair = v.number();
  for (let level = 0; level < 40; level++) pair = v.optional(v.tuple([pair, pair]));
  expect(apiOf(echo({ pair })).call('t.m', { pair: [] })).toEqual({ pair: [undefined, undefined] });
});

test('a large schema is compiled unless it is mostly repetition', () => {
  let pair = v.number();
  for (let level = 0; level < 10; level++) pair = v.tuple([pair, pair]);
  expect(programOf(pair)).toBeUndefined();
  expect(programOf(v.tuple(Array(2000).fill(v.number())))).toBeDefined();
});
