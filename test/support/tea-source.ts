/** An API for completion, as the source of a module. It leaves a line in `started` whenever it is loaded. */
export const TEA = `import { appendFileSync } from 'node:fs';
import { createApi, provide, topic } from 'mcbain';
import { completeFiles } from 'mcbain/complete';
import { path } from 'mcbain/schemas';
import * as v from 'valibot';

appendFileSync(new URL('started', import.meta.url), 'x');
const ODD = ['earl grey', "o'clock", 'q"uote', 'host:8080', 'key=value', 'me@home', 'x$(touch ran)', 'y\\\`touch ran\\\`', 'grüner', 'bang!it', 'star*', 'w\\\\x', 'z$(>ran)\`>ran\`'];
const ran = () => appendFileSync('ran', 'x');

const brew = provide('brew')
  .description('Brews a pot.')
  .param('kind', { one_of: ['green', 'black'] }, { position: 0 })
  .param('recipe', v.optional(path()), { position: 1 })
  .param('log', v.optional(path()))
  .param('cupSize', { one_of: ['small', 'large'] }, { description: 'How much fits.', aliases: ['s'] })
  .param('blend', { one_of: ODD })
  .param('guest', { string: true }, { complete: async () => ODD })
  .param('side', { string: true }, { complete: (_, { kind }) => [{ word: kind + '-cake', summary: 'Goes well.' }] })
  .param('water', { string: true }, { complete: () => ({ words: ['still'], static: true }) })
  .param('notes', { string: true }, { complete: (word) => completeFiles(word, { extensions: ['.txt'] }) })
  .param('home', v.optional(v.object({ city: v.pipe(v.string(), v.metadata({ complete: () => ['Oslo'] })) })))
  .callback(ran);

const stir = provide('stir').use((_, next) => next()).callback(() => { for (;;); });
const stirring = createApi({ name: 'Stirring', topics: { Pot: topic({ methods: [stir] }) } });

const spill = provide('spill')
  .use((_, next) => next())
  .param('never', { string: true }, { complete: () => new Promise(() => setInterval(() => {}, 1000)) })
  .param('spins', { string: true }, { complete: () => { for (;;); } })
  .param('nested', { string: true }, { complete: () => stirring.call('pot.stir') })
  .param('throws', { string: true }, { complete: () => { console.log('noise'); console.error('noise'); Promise.reject(new Error('late')); throw new Error('noise'); } })
  .callback(ran);

export default createApi({ name: 'TeaShop', topics: { Pot: topic({ description: 'The pot.', methods: [brew, spill] }) } });
`;
