/** The workloads with Zod 4 schemas, for mcbain and oRPC. */
import { createProcedureClient, os } from '@orpc/server';
import { z } from 'zod';
import { mcbain } from './contenders.js';
import { order, SKU, STATUSES, twoIntegers } from './workloads.js';

const SHAPES = new Map([
  [twoIntegers, () => ({ one: z.int(), two: z.int() })],
  [
    order,
    () => ({
      id: z.int(),
      customer: z.object({ name: z.string(), email: z.string(), member: z.boolean() }),
      status: z.enum(STATUSES),
      items: z.array(
        z.object({
          sku: z.string().regex(new RegExp(SKU)),
          quantity: z.int().min(1),
          price: z.number().min(0),
        }),
      ),
    }),
  ],
]);

export const WITH_ZOD = {
  mcbain(workload, count) {
    const specs = () => ({ params: SHAPES.get(workload)(), returns: z.int() });
    return mcbain({ ...workload, specs }, count);
  },
  oRPC(workload, count) {
    const procedure = () =>
      os
        .input(z.strictObject(SHAPES.get(workload)()))
        .output(z.int())
        .handler(({ input }) => workload.callback(input));
    return {
      methods: Array.from({ length: count }, () => createProcedureClient(procedure())),
      call: (client, input) => client(input),
      isRefusal: (error) => error.code === 'BAD_REQUEST',
    };
  },
};
