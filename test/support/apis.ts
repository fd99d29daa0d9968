import { createApi, provide, topic } from 'mcbain';

/** An API whose one topic, `t`, has these methods. */
export const apiOf = (methods, options = {}) =>
  createApi({ name: 'Test', topics: { T: topic({ methods: [methods].flat() }) }, ...options });

/** A method `m` with these specs, which returns its parameters. */
export const echo = (specs) =>
  Object.entries(specs)
    .reduce((builder, [name, spec]) => builder.param(name, spec), provide('m'))
    .callback((params) => params);

/** The outcome of calling such a method. */
export const tryParams = (specs, params, options) =>
  apiOf(echo(specs), options).safeCall('t.m', params);

export const rejectsOf = (specs, params) => tryParams(specs, params).error?.rejects ?? null;

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
