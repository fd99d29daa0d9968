/** What 1,000 methods and a call of each cost the type checker, against the same in tRPC. */
import { join } from 'node:path';
import { interleave } from '../interleave.js';
import { createProject, ROOT } from '../project.js';
import { runNode } from '../time-processes.js';

const TOPICS = 20;
const METHODS = 50;
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

const compilerOptions = {
  strict: true,
  module: 'nodenext',
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const eachTopic = (make) => lines(TOPICS, (t) => make(`t${t}`));

/** Each method has keys of its own, or the checker would reuse one method's types for the rest. */
const eachMethod = (topic, make) =>
  lines(METHODS, (m) => make({ name: `m${m}`, param: `a_${topic}_${m}`, key: `r_${topic}_${m}` }));

const INTEGER = 'v.pipe(v.number(), v.integer())';
const OPTIONAL = 'v.optional(v.string())';

function mcbainSource() {
  const method = ({ name, param, key }) => `provide('${name}')
    .param('${param}', ${INTEGER})
    .param('b', ${OPTIONAL})
    .returns(v.object({ ${key}: v.number() }))
    .callback((params) => ({ ${key}: params.${param} })),`;
  const calls = (t) =>
    eachMethod(t, ({ name, param, key }) => `api.call('${t}.${name}', { ${param}: 1 }).${key},`);
  return `import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
${eachTopic((t) => `const ${t} = topic({ methods: [${eachMethod(t, method)}] });`)}
const api = createApi({ name: 'Large', topics: { ${eachTopic((t) => `${t},`)} } });
export const results: number[] = [${eachTopic(calls)}];
// @ts-expect-error The calls are typed.
api.call('t0.m0', { a_t0_0: '1' });`;
}

function trpcSource() {
  const method = ({ name, param, key }) => `${name}: t.procedure
    .input(v.object({ ${param}: ${INTEGER}, b: ${OPTIONAL} }))
    .output(v.object({ ${key}: v.number() }))
    .query(({ input }) => ({ ${key}: input.${param} })),`;
  const calls = (t) =>
    eachMethod(t, ({ name, param, key }) => `(await api.${t}.${name}({ ${param}: 1 })).${key},`);
  return `import { initTRPC } from '@trpc/server';
import * as v from 'valibot';
const t = initTRPC.create();
${eachTopic((t) => `const ${t} = t.router({ ${eachMethod(t, method)} });`)}
const api = t.createCallerFactory(t.router({ ${eachTopic((t) => `${t},`)} }))({});
export const results: number[] = [${eachTopic(calls)}];
// @ts-expect-error The calls are typed.
api.t0.m0({ a_t0_0: '1' });`;
}

const projectOf = (source) =>
  createProject({ 'api.ts': source, 'tsconfig.json': { compilerOptions } }, ['@trpc/server']);

function typeCheck(cwd) {
  const { stdout } = runNode({ argv: [TSC, '--extendedDiagnostics'], cwd, check: /^Check time:/m });
  const figure = (name) => Number(stdout.match(new RegExp(`^${name}:\\s+([\\d.]+)`, 'm'))[1]);
  return { ms: figure('Check time') * 1000, instantiations: figure('Instantiations') };
}

export default async function types() {
  const projects = { mcbain: projectOf(mcbainSource()), tRPC: projectOf(trpcSource()) };
  const instantiations = {};
  const sample = (cwd, label) => {
    const result = typeCheck(cwd);
    instantiations[label] = result.instantiations;
    return result.ms;
  };
  const times = await interleave(projects, sample, 5);
  const row = (measure, figures, unit, target) => ({
    work: `type-checking 1,000 methods and their calls: ${measure}`,
    figures,
    unit,
    ratio: figures.mcbain / figures.tRPC,
    of: "tRPC's",
    target,
  });
  return [
    row('check time', times, 'ms', { atMost: 1 }),
    row('instantiations', instantiations, '', { under: 1 }),
  ];
}
