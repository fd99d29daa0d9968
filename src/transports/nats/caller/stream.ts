/** The frames of a stream, as its reader takes them. */

import type { Msg } from '@nats-io/transport-node';
import { withClose } from '../../../core/values/generators.js';
import { EVENT_ID } from '../../../endpoint/wire-format.js';
import { WINDOW } from '../protocol.js';
import type { Inbox } from './inbox.js';
import type { OnId } from './message.js';
import type { Pending } from './pending.types.js';
import { readReply } from './reply.js';

export class Frames {
  readonly #unread: [Msg, string][] = [];
  readonly #onId: OnId | undefined;
  #failure: { readonly error: unknown } | undefined;
  #isLeft = false;
  #wake: (() => void) | undefined;

  constructor(onId: OnId | undefined) {
    this.#onId = onId;
  }

  add(message: Msg, type: string): void {
    this.#unread.push([message, type]);
    this.#wake?.();
  }

  /** An abort does not wait for the reader to take the frames that have arrived. */
  fail(error: unknown, isAbort: boolean): void {
    if (isAbort) this.#unread.length = 0;
    this.#failure = { error };
    this.#wake?.();
  }

  /** Leaving it early, even before its first item, cancels the call. */
  items(
    inbox: Inbox,
    call: Pending,
    native: boolean | undefined,
    onEnd: () => void,
  ): AsyncGenerator<unknown> {
    const end = (): void => {
      inbox.giveUp(call, undefined);
      onEnd();
    };
    const read = this.#read(inbox, call, native);
    async function* items(): AsyncGenerator<unknown> {
      try {
        yield* read;
      } finally {
        end();
      }
    }
    return withClose(items(), () => {
      this.#isLeft = true;
      end();
    });
  }

  async *#read(inbox: Inbox, call: Pending, native: boolean | undefined): AsyncGenerator<unknown> {
    while (!this.#isLeft) {
      const [message, type] = this.#unread.shift() ?? [];
      if (!message) {
        if (this.#failure) throw this.#failure.error;
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
        continue;
      }
      if (type === 'end') return void readReply(message, call.subject, native);
      if (++call.taken % (WINDOW / 2) === 0) inbox.sayTaken(call);
      // A copy, since the message is a view of a larger buffer of the connection's.
      const item =
        type === 'bytes' ? new Uint8Array(message.data) : readReply(message, call.subject, native);
      this.#onId?.(message.headers?.get(EVENT_ID) || undefined, type === 'position');
      if (type !== 'position') yield item;
    }
  }
}
