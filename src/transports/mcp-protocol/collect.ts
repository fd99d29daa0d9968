/** Reads a stream up to the limits, since a tool has a single result. */
import { CALLER_GAVE_UP } from '../../core/observe/observers.js';
import type { EncodedItems } from '../../endpoint/endpoint.types.js';
import { Failure } from '../../endpoint/errors/problems.js';
import type { ResultLimits } from './options.js';

export interface Collected {
  /** The JSON of each item, or its bytes. */
  readonly items: readonly (string | Uint8Array)[];
  /** The limit that ended it, such as `1000 items`. */
  readonly cutAt?: string;
  readonly failure?: Failure;
}

/** The characters around the items in a result. */
const FRAME = '{"items":[]}'.length;

/** `abort` aborts the call's signal, which alone can end a stream that is waiting. */
export async function collect(
  stream: EncodedItems,
  limits: ResultLimits,
  abort: () => void,
): Promise<Collected> {
  const items: (string | Uint8Array)[] = [];
  const used = { items: 0, characters: FRAME, bytes: 0 };
  let isLate = false;
  const timer = setTimeout(() => {
    isLate = true;
    abort();
  }, limits.streamTime);
  try {
    // Leaving the loop closes the stream, and waits for its rollback.
    for await (const item of stream) {
      if (item instanceof Failure) {
        // Anything but the abort itself, such as a rollback that failed, is a real failure.
        if (isLate && item.loggedStatus === CALLER_GAVE_UP) break;
        return { items, failure: item };
      }
      if (typeof item === 'string') {
        used.items++;
        used.characters += item.length + 1;
      } else used.bytes += item.length;
      const passed = (['items', 'characters', 'bytes'] as const).find(
        (name) => used[name] > limits[name],
      );
      // A first item that is too large is shortened later, which is better than nothing.
      if (!passed || items.length === 0) items.push(item);
      if (passed) return { items, cutAt: `${limits[passed]} ${passed}` };
    }
    return isLate ? { items, cutAt: `${limits.streamTime} ms` } : { items };
  } finally {
    clearTimeout(timer);
  }
}
