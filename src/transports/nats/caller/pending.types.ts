/** A call that waits for its reply, or for the rest of its stream. */

import type { Msg } from '@nats-io/transport-node';

export interface Pending {
  readonly id: string;
  readonly subject: string;
  /** The last sweep before it was sent, or before a worker said that it has it. */
  heard: number;
  /** The subject of the worker that has it, once that is known. */
  holder: string | undefined;
  /** The frames of its stream that have arrived, and how many of those the reader has taken. */
  received: number;
  taken: number;
  /** Gets the reply, or each frame with its type. */
  onMessage(message: Msg, frame: string | undefined): void;
  onFailure(error: unknown): void;
}
