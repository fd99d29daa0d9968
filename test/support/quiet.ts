/** Streams with long silences, played on a fake clock. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { vi } from 'vitest';
import { apiOf } from './apis.js';

/** A number is a wait in milliseconds, and any other step is an item or a failure. */
async function* play(steps, call) {
  for (const step of steps) {
    if (typeof step === 'number') await new Promise((resolve) => setTimeout(resolve, step));
    else if (step === 'fail') call.fail('Torn');
    else yield step === 'bytes' ? new Uint8Array([7]) : step;
  }
}

// The callback is no generator, so that a batch carries the stream among its own lines.
export const quietApi = apiOf(
  provide('play')
    .param('steps', 'any')
    .throws('Torn', { status: 410 })
    .callback(({ steps }, call) => play(steps, call)),
);

export const QUIET_STREAMS = [6000, 16_000, 21_000, 90_000].flatMap((ms) => [
  [`items after ${ms} ms`, [ms, 'a', ms, { $end: true }, 'b'], ['a', { $end: true }, 'b']],
  [`the end after ${ms} ms`, ['a', ms], ['a']],
  [`an error after ${ms} ms`, ['a', ms, 'fail'], ['a', 'Torn']],
]);

export async function withFakeClock(work) {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
  let isOver = false;
  const outcome = work();
  const stop = () => {
    isOver = true;
  };
  outcome.then(stop, stop);
  while (!isOver) {
    for (let turns = 0; turns < 5; turns++) await nextTurn();
    await vi.advanceTimersByTimeAsync(250);
  }
  vi.useRealTimers();
  return outcome;
}

/** The items that a client reads, then the code of its error, and the longest silence in whole seconds. */
export function playThrough(createClient, options, steps) {
  const handler = createHandler(quietApi, { jsonRpc: true });
  const seen = { items: [], silence: 0 };
  async function fetch(url, init) {
    const response = await handler(new Request(url, init));
    let last = Date.now();
    const watch = new TransformStream({
      transform(chunk, controller) {
        seen.silence = Math.max(seen.silence, Math.floor((Date.now() - last) / 1000) * 1000);
        last = Date.now();
        controller.enqueue(chunk);
      },
    });
    return new Response(response.body.pipeThrough(watch), response);
  }
  const client = createClient('http://localhost', { ...options, fetch });
  return withFakeClock(async () => {
    try {
      for await (const item of await client.call('t.play', { steps })) seen.items.push(item);
    } catch (error) {
      seen.items.push(error.code);
    }
    return seen;
  });
}
