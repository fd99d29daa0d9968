/** Encodes the items of a stream, as a transport asks for them. */

import type { CallStream } from '../../core/call/stream.js';
import type { Ending } from '../../core/errors/ending.js';
import type { MakeReady } from '../../core/values/json-ready.js';
import type { MaybePromise } from '../../core/values/promises.js';
import { isUint8Array } from '../../core/values/type-guards.js';
import type { EndpointCall } from '../call.js';
import type { EncodedItems, Step } from '../endpoint.types.js';
import { Failure } from '../errors/problems.js';
import { jsonFor } from './json.js';

/** A reply waits this long for a stream's first item, so that an error in its place is the call's own. */
export const FIRST_ITEM_MS = 500;

/** How long a stream that never waits may keep the event loop from other calls. */
const TURN_MS = 10;

const DONE: Step = { done: true, value: undefined };

const isPosition = (step: Step | Failure | undefined): boolean =>
  !(step instanceof Failure) && step?.value === '';

/** Gives each item its id. A position is a step of its own, which comes while the next item is awaited. */
function withIds(
  call: EndpointCall,
  pull: () => Promise<Step | Failure>,
): () => Promise<Step | Failure> {
  let answer: ((step: Step | Failure) => void) | undefined;
  let isPulling = false;
  /** What has come since the transport last asked. A position replaces one just before it. */
  const waiting: (Step | Failure)[] = [];

  function give(step: Step | Failure): void {
    if (answer) answer(step);
    else if (isPosition(step) && isPosition(waiting.at(-1))) waiting[waiting.length - 1] = step;
    else waiting.push(step);
    answer = undefined;
  }

  /** An id goes out once, so an item without one is told apart. */
  function takeId(): string | undefined {
    const id = call.eventId;
    call.eventId = undefined;
    return id;
  }

  call.onPosition = () => give({ done: false, value: '', id: takeId() });
  return () =>
    new Promise((resolve) => {
      const ready = waiting.shift();
      if (ready) return resolve(ready);
      answer = resolve;
      if (isPulling) return;
      isPulling = true;
      void pull().then((step) => {
        isPulling = false;
        give(step instanceof Failure || step.done ? step : { ...step, id: takeId() });
      });
    });
}

/** Pulls an item only when the transport asks for one, which gives backpressure. `end` ends the call. */
export function encodeItems(
  stream: CallStream,
  call: EndpointCall,
  end: (ending: Ending) => MaybePromise<Ending>,
  makeReady?: MakeReady,
): EncodedItems {
  const { invocation } = call;
  const { takesBytes, takesIds } = invocation;
  const checkJson = (json: string): void => invocation.checkJson?.(json, call.eventId);
  const encoding = takesIds ? { isNative: invocation.isNative, checkJson } : invocation;
  stream.map((item) => {
    call.isDownload = Boolean(takesBytes) && isUint8Array(item);
    return call.isDownload ? item : jsonFor(item, encoding, makeReady);
  });
  const items = call.endWith(stream, end) as AsyncGenerator<string | Uint8Array, void>; // as mapped above
  const outcomeOf = (step: Promise<Step>): Promise<Step | Failure> =>
    call.unlessGivenUp(step.catch((error) => call.explain(error)));
  const nextOutcome = takesIds
    ? withIds(call, () => outcomeOf(items.next()))
    : () => outcomeOf(items.next());
  let hasFailed = false;
  let turn = Date.now();
  return {
    async next() {
      if (hasFailed) return DONE;
      if (Date.now() - turn >= TURN_MS) {
        await new Promise((resolve) => setTimeout(resolve));
        turn = Date.now();
      }
      const step = await nextOutcome();
      if (!(step instanceof Failure)) return step;
      hasFailed = true;
      return { done: false, value: step };
    },
    return: () => outcomeOf(items.return()).then(() => DONE),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
