import { checkKeys, checkType, throwDefinitionError } from '../../../core/errors/declaring.js';
import type { LogOption } from '../../../endpoint/call-info.js';
import { BROKER_OPTIONS } from '../connect.js';
import type { BrokerOptions } from '../connection.types.js';

/** What `context` and `onError` are told of a call. */
export interface NatsRequest {
  /** `call.id`. */
  readonly id: string;
  readonly method: string;
  readonly headers: Headers;
}

export interface WorkerOptions extends BrokerOptions {
  /** The topics and methods to serve, such as `math` and `orders.quote`. By default, all. */
  readonly only?: readonly string[] | undefined;
  /** The calls that run at once, streams included. The default is 256. */
  readonly concurrency?: number | undefined;
  /** The calls that may wait for their turn. Any further one gets 503. The default is 1,000. */
  readonly backlog?: number | undefined;
  /** Becomes `call.context`, on top of what `setup` made. A function may throw one of mcbain's errors to refuse the call. */
  readonly context?:
    | ((request: NatsRequest) => object | Promise<object>)
    | Readonly<Record<string, unknown>>;
  /** Receives each fault, with secrets redacted. One of the connection has no request. The default is `console.error`. */
  readonly onError?: (error: unknown, request: NatsRequest | undefined) => unknown;
  /** Receives what methods write to `call.log`, with secrets redacted. A function makes a logger for each call. */
  readonly log?: LogOption;
  /** Sends `call.id` back as `X-Request-Id`, with every answer. */
  readonly requestId?: boolean;
  /** Also serves the methods that are `.internal()`, to anyone on the broker who may publish to their subjects. */
  readonly internal?: boolean;
  /** `false` turns off the manifest, completion, suggestions, and the names of methods in `$SRV` answers. */
  readonly docs?: boolean;
  /** Lets callers name this machine's files, through specs such as `path()`. */
  readonly allowFilesystem?: boolean;
  /** Each closes the worker, and then ends the process. The default is `['SIGTERM']`. */
  readonly signals?: readonly NodeJS.Signals[];
  /** The milliseconds that closing waits for calls in flight, before it aborts them. The default is 30,000. */
  readonly closeTimeout?: number;
}

const LEAST = { concurrency: 1, backlog: 0, closeTimeout: 0 };
const TYPES = {
  onError: 'function',
  docs: 'boolean',
  requestId: 'boolean',
  internal: 'boolean',
  allowFilesystem: 'boolean',
} as const;
const OTHERS = ['only', 'context', 'log', 'signals'];

export function checkWorkerOptions(options: WorkerOptions): void {
  const known = [...BROKER_OPTIONS, ...Object.keys(LEAST), ...Object.keys(TYPES), ...OTHERS];
  checkKeys('serveNats', 'option', options, known);
  for (const [name, type] of Object.entries(TYPES)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined) checkType('serveNats', name, value, type);
  }
  for (const [name, least] of Object.entries(LEAST)) {
    const value = Reflect.get(options, name) ?? least;
    if (!Number.isInteger(value) || value < least)
      throwDefinitionError('serveNats', `${name} must be a whole number, from ${least} up.`);
  }
}
