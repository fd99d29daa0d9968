// manifest-0.2.0.json is what release 0.2.0 saved for this API.
import { type } from 'arktype';
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';

const SPECS = {
  keys: z.object({ a: z.string().or(z.undefined()), b: z.unknown(), c: z.int() }),
  both: z.intersection(z.object({ a: z.unknown() }).optional(), z.object({ b: z.string() })),
  elements: z.array(z.string().optional()),
  pair: z3.tuple([z3.string().optional(), z3.number()]),
  ark: type({ a: 'string | undefined' }),
  whole: v.undefinedable(v.string()),
  coerced: z.coerce.number().default(20),
};

const methods = Object.entries(SPECS).map(([name, spec]) =>
  provide(name)
    .param('x', spec)
    .returns(spec)
    .callback(({ x }) => x),
);

export default createApi({ name: 'Loosened', topics: { T: topic({ methods }) } });
