/**
 * Each function sets one contender up with `count` methods of a workload. Whatever can be resolved
 * ahead of a call is. Results are checked wherever a contender has a way to declare them.
 *
 * @typedef {object} Contender
 * @property {unknown[]} methods What `call` takes to identify each method.
 * @property {(method: unknown, input: object) => unknown} call Throws or rejects on a bad input.
 * @property {(error: Error) => boolean} isRefusal Tells a failed validation from any other error.
 * @property {() => Promise<void>} [stop]
 */
import { createProcedureClient, os } from '@orpc/server';
import { initTRPC } from '@trpc/server';
import Ajv from 'ajv';
import { ServiceBroker } from 'moleculer';
import * as v from 'valibot';
import { methodNames, workloadApi } from './workload-api.js';
import { integer } from './workloads.js';

const each = (count, make) => Array.from({ length: count }, make);
const byName = (count, make) => Object.fromEntries(each(count, (_, i) => [`m${i}`, make()]));

export function mcbain(workload, count, options) {
  return {
    methods: methodNames(workload, count),
    call: workloadApi(workload, count, options).call,
    isRefusal: (error) => error.code === 'BadRequest',
  };
}

export async function moleculer(workload, count, options) {
  const { topic, callback } = workload;
  const broker = new ServiceBroker({
    logger: false,
    skipProcessEventRegistration: true,
    ...options,
  });
  const action = () => ({ params: workload.moleculer(), handler: (ctx) => callback(ctx.params) });
  broker.createService({ name: topic, actions: byName(count, action) });
  await broker.start();
  return {
    methods: methodNames(workload, count),
    call: (name, input) => broker.call(name, input),
    isRefusal: (error) => error.type === 'VALIDATION_ERROR',
    stop: () => broker.stop(),
  };
}

export function trpc(workload, count) {
  const t = initTRPC.create({ isDev: false });
  const procedures = byName(count, () =>
    t.procedure
      .input(workload.valibot())
      .output(integer())
      .query(({ input }) => workload.callback(input)),
  );
  const caller = t.createCallerFactory(t.router(procedures))({});
  return {
    methods: Object.keys(procedures).map((name) => caller[name]),
    call: (procedure, input) => procedure(input),
    isRefusal: (error) => error.code === 'BAD_REQUEST',
  };
}

export function orpc(workload, count) {
  const procedure = () =>
    os
      .input(workload.valibot())
      .output(integer())
      .handler(({ input }) => workload.callback(input));
  return {
    methods: each(count, () => createProcedureClient(procedure())),
    call: (client, input) => client(input),
    isRefusal: (error) => error.code === 'BAD_REQUEST',
  };
}

export function byHand(workload, count) {
  const { callback } = workload;
  return {
    methods: each(count, () => ({ params: workload.valibot(), result: integer() })),
    call: ({ params, result }, input) => v.parse(result, callback(v.parse(params, input))),
    isRefusal: v.isValiError,
  };
}

/** The floor: no look-up by name, no copy of the input and no check of the result. */
export function bareAjv(workload, count) {
  const { callback } = workload;
  const ajv = new Ajv();
  return {
    methods: each(count, () => ajv.compile(workload.jsonSchema())),
    call(validate, input) {
      if (!validate(input)) throw new Ajv.ValidationError(validate.errors);
      return callback(input);
    },
    isRefusal: (error) => error instanceof Ajv.ValidationError,
  };
}
