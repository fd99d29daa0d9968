/** The source of an API with `topics` × `methods` methods, and a call of each. */
export function largeApi(topics, methods) {
  const each = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
  const method = (t, m) => `provide('m${m}')
    .param('a${t}_${m}', { integer: true, required: true })
    .param('b', v.optional(v.string()))
    .returns(v.object({ r${t}_${m}: v.number() }))
    .callback((params) => ({ r${t}_${m}: params.a${t}_${m} })),`;
  return `import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
${each(topics, (t) => `export const t${t} = topic({ methods: [${each(methods, (m) => method(t, m))}] });`)}
export const api = createApi({ name: 'Large', topics: { ${each(topics, (t) => `t${t},`)} } });
export function callAll(): number[] {
  return [${each(topics, (t) => each(methods, (m) => `api.call('t${t}.m${m}', { a${t}_${m}: 1 }).r${t}_${m},`))}];
}`;
}
