/** A stream that resumes, for the tests of each client. */
import { EventEmitter, once } from 'node:events';
import { provide, withId } from 'mcbain';
import { apiOf } from './apis.js';

/** `t.watch` gives what is pushed after it starts, or after its last id. `calls` has the headers of each call. */
export function createFeed() {
  const log = [];
  const calls = [];
  const changes = new EventEmitter().setMaxListeners(0);
  const feed = { calls, open: 0, refusal: undefined };
  const watch = provide('watch')
    .readonly()
    .throws('Unauthorized', { status: 401 })
    .throws('Slow', { status: 429 })
    .throws('Down', { status: 503 })
    .callback(async function* (_, { lastEventId, headers, signal, fail }) {
      calls.push(Object.fromEntries(headers));
      if (feed.refusal) fail(feed.refusal);
      let at = Number(lastEventId?.slice(2) ?? log.length);
      feed.open++;
      try {
        yield withId(`é\n${at}`);
        for (;;) {
          if (at === log.length) await once(changes, 'push', { signal });
          const item = log[at++];
          if (item === 'end') return;
          yield item === 'no id' ? item : withId(`é\n${at}`, item);
        }
      } finally {
        feed.open--;
      }
    });
  function push(...items) {
    log.push(...items);
    changes.emit('push');
  }
  return Object.assign(feed, { api: apiOf(watch), push });
}

export async function take(items, count) {
  const taken = [];
  while (taken.length < count) taken.push((await items.next()).value);
  return taken;
}
