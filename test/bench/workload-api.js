import { createApi, provide, topic } from 'mcbain';

/** The full names of a workload's first `count` methods: `math.m0`, `math.m1` and so on. */
export function methodNames(workload, count) {
  const entries = Array.from({ length: count }, (_, index) => [`${workload.topic}.m${index}`]);
  // Property keys are interned, as the literal name in a real call is.
  return Object.keys(Object.fromEntries(entries));
}

/** An API with a method of the workload for each of `specs`. */
export function apiFromSpecs(workload, specs, options = {}) {
  const methods = specs.map(({ params, returns }, index) =>
    Object.entries(params)
      .reduce((builder, [name, spec]) => builder.param(name, spec), provide(`m${index}`))
      .returns(returns)
      .callback(workload.callback),
  );
  return createApi({ name: 'Bench', topics: { [workload.topic]: topic({ methods }) }, ...options });
}

/** An API with `count` methods of the workload, each with specs of its own. */
export function workloadApi(workload, count, options) {
  return apiFromSpecs(workload, Array.from({ length: count }, workload.specs), options);
}
