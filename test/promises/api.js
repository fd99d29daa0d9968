// An API that uses only what 0.1.0 has, so that any release can serve it.
import { createApi, provide, topic } from 'mcbain';

const methods = [
  provide('add')
    .param('one', 'integer')
    .param('two', 'integer')
    .returns('integer')
    .readonly()
    .callback(({ one, two }) => one + two),
  provide('year')
    .param('at', 'date')
    .callback(({ at }) => ({ at, year: BigInt(at.getUTCFullYear()), tags: new Set(['é']) })),
  provide('paint')
    .param('colour', 'string', { complete: () => ['red', 'green'] })
    .callback(() => {}),
  provide('dry')
    .dryRun()
    .callback((_, call) => call.dryRun),
  provide('exit').callback((_, call) => call.setExitCode(3)),
  provide('full')
    .throws('Full', { status: 409, description: 'No room.', data: 'integer' })
    .callback((_, call) => call.fail('Full', 7)),
  provide('crash').callback(() => {
    throw new Error('hunter2');
  }),
  provide('count')
    .param('fail', { boolean: true })
    .throws('Torn', { status: 410, description: 'It tore.' })
    .callback(async function* ({ fail }, call) {
      yield 1;
      yield { $error: 'only data' };
      if (fail) call.fail('Torn');
    }),
  provide('change')
    .undoable()
    .callback((_, call) => call.onUndo('t.change')),
];

export default createApi({ name: 'Kept', version: '1.2.3', topics: { T: topic({ methods }) } });
