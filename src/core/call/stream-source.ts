/** One way to read and to close each kind of async iterable, also before its first item or while it is quiet. */
import { type Ending, streamLeft } from '../errors/ending.js';
import { isAbortError } from '../errors/thrown.js';
import { propertyOf } from '../values/type-guards.js';

export interface StreamSource {
  next(): Promise<IteratorResult<unknown>>;
  /** Only a Node stream passes `error` on, to whoever else reads it. */
  close(error?: unknown): unknown;
  /** Only a Node stream can tell that someone else has finished with it, and how. */
  onClose?(listener: (ending: Ending) => void): void;
}

interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly errored?: unknown;
  readonly readableEnded?: boolean;
  on(event: string, listener: () => void): unknown;
  destroy(error: unknown): unknown;
}

const hasMethods = (value: object, ...names: string[]): boolean =>
  names.every((name) => typeof propertyOf(value, name) === 'function');

const isNodeStream = (stream: object): stream is NodeStream => hasMethods(stream, 'on', 'destroy');

const isWebStream = (stream: object): stream is ReadableStream =>
  hasMethods(stream, 'getReader', 'cancel');

const ITERATOR = ['constructor', 'next', 'return', 'throw'];

/** The names of an object's own members and of those that it inherits, short of `Object`'s in any realm. */
function memberNames(value: object): string[] {
  const parent = Object.getPrototypeOf(value);
  const inherited = parent && Object.getPrototypeOf(parent) ? memberNames(parent) : [];
  return [...Object.getOwnPropertyNames(value), ...inherited];
}

/** Whether a stream is nothing but an iterator, as a generator is, so that a wrapper hides no method of it. */
export function isBareIterator(stream: object): boolean {
  if (Object.prototype.toString.call(stream) === '[object AsyncGenerator]') return true;
  return hasMethods(stream, 'next') && memberNames(stream).every((name) => ITERATOR.includes(name));
}

function iteratorSource(stream: AsyncIterable<unknown>): StreamSource {
  let iterator: AsyncIterator<unknown> | undefined;
  const open = (): AsyncIterator<unknown> => {
    iterator ??= stream[Symbol.asyncIterator]();
    return iterator;
  };
  return { next: () => open().next(), close: () => open().return?.(undefined) };
}

function nodeSource(stream: NodeStream): StreamSource {
  const { next } = iteratorSource(stream);
  // A reader still gets the error. Without a listener, it would end the process.
  stream.on('error', () => {});
  function ending(): Ending {
    const { errored, readableEnded } = stream;
    if (errored && !isAbortError(errored)) return { error: errored };
    return readableEnded ? undefined : streamLeft();
  }
  return {
    next,
    close: (error) => void stream.destroy(error),
    onClose: (listener) =>
      stream.closed ? listener(ending()) : stream.on('close', () => listener(ending())),
  };
}

function webSource(stream: ReadableStream): StreamSource {
  let reader: ReadableStreamDefaultReader | undefined;
  return {
    next() {
      reader ??= stream.getReader();
      return reader.read() as Promise<IteratorResult<unknown>>; // the same two keys
    },
    // A stream that middleware has piped on is locked, and is cancelled through that pipe.
    close: () => (reader ?? (stream.locked ? undefined : stream))?.cancel(),
  };
}

export function sourceOf(stream: AsyncIterable<unknown>): StreamSource {
  if (isNodeStream(stream)) return nodeSource(stream);
  return isWebStream(stream) ? webSource(stream) : iteratorSource(stream);
}
