import { createApi, McBainError, provide, topic } from 'mcbain';
import * as v from 'valibot';
import myMath from '../../examples/my-api/math.js';
import orders from '../../examples/my-api/orders.js';

const Tree = v.object({ name: v.string(), children: v.optional(v.array(v.lazy(() => Tree))) });

const methods = [
  provide('types')
    .description(
      'Says what arrived.\n\n<script>window.ran = true</script> is **text**, and so is [this](javascript:alert(1)).',
    )
    .param('flag', { boolean: true })
    .param('list', { values: 'integer' })
    .param('when', { date: true })
    .param('big', v.optional(v.bigint()))
    .param('text', { string: true })
    .param('home', { keys: { city: 'string' } })
    .readonly()
    .callback((params) =>
      Object.fromEntries(
        Object.entries(params).map(([key, value]) => [key, [value.constructor.name, value]]),
      ),
    ),
  provide('tree')
    .param('root', Tree)
    .returns(Tree)
    .readonly()
    .callback(({ root }) => root),
  provide('nothing').callback(() => {}),
  provide('größe').callback(() => new Set([1n])),
  provide('whoami')
    .readonly()
    .callback((_, { context }) => context.user ?? null),
  provide('dry')
    .dryRun()
    .callback((_, { dryRun }) => dryRun),
  provide('exit').callback((_, call) => call.setExitCode(3)),
  provide('full')
    .throws('Full', { status: 409, description: 'No room.', data: 'integer' })
    .callback((_, call) => call.fail('Full', 7)),
  provide('teapot').callback(() => {
    throw new McBainError('Short and stout', { status: 418, code: 'Teapot' });
  }),
  provide('count')
    .param('to', 'integer')
    .param('fail', { boolean: true })
    .throws('Torn', { status: 410, description: 'It tore.' })
    .readonly()
    .callback(async function* ({ to, fail }, call) {
      for (let n = 1; n <= to; n++) yield n === 2 ? { $error: 'just data' } : n;
      if (fail) call.fail('Torn');
    }),
];

const faults = [
  provide('throws').callback(() => {
    throw new Error('hunter2');
  }),
  provide('result')
    .returns('integer')
    .callback(() => 'hunter2'),
  provide('sibling').callback((_, call) => call.call('math.add', { hunter2: 1 })),
  provide('cyclic').callback(() => {
    const hunter2 = {};
    hunter2.hunter2 = hunter2;
    return hunter2;
  }),
];

export default createApi({
  name: 'Served',
  version: '1.0.0',
  description: 'An API with a little of everything.',
  topics: {
    Math: myMath,
    Orders: orders,
    T: topic({ methods, topics: { Faults: topic({ methods: faults }) } }),
  },
});
