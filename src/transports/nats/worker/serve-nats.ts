import type { AnyApi, ContextOf, SelfContained } from '../../../core/api/api.types.js';
import { endpointOf } from '../../../endpoint/endpoint.js';
import type { Backend, Policy } from '../../../endpoint/endpoint.types.js';
import { printError } from '../../../endpoint/errors/reporting.js';
import { DEFAULT_NESTING } from '../../../endpoint/input/parse-json.js';
import { localBackend } from '../../../endpoint/local.js';
import { closeOnSignals } from '../../../endpoint/shutdown.js';
import type { OptionsArgument } from '../../http/options.js';
import { loadLibrary } from '../connect.js';
import { Link } from '../link.js';
import { Subjects } from '../protocol.js';
import { checkWorkerOptions, type NatsRequest, type WorkerOptions } from './options.js';
import { ServiceInfo } from './service-info.js';
import { Worker } from './worker.js';

export interface NatsWorker {
  /** Graceful shutdown: leaves the queue group, finishes its calls, and closes what `setup` opened. */
  close(): Promise<void>;
}

export interface StartedWorker {
  /** Resolves to the number of calls that it had to cut off. */
  close(): Promise<number>;
  /** Resolves when the connection has closed for good, to the reason if there is one. */
  readonly disconnected: Promise<unknown>;
}

/** Runs the API's `setup`, and then takes its calls from a NATS queue group. */
export function serveNats<TApi extends AnyApi>(api: SelfContained<TApi>): Promise<NatsWorker>;
/**
 * Runs the API's `setup`, and then takes its calls from a NATS queue group.
 *
 * @example
 * const worker = await serveNats(api, { servers: 'nats://127.0.0.1:4222', only: ['reports'] });
 */
export function serveNats<TApi extends AnyApi>(
  api: TApi,
  ...options: OptionsArgument<WorkerOptions, NatsRequest, ContextOf<TApi>>
): Promise<NatsWorker>;
export async function serveNats(api: AnyApi, options: WorkerOptions = {}): Promise<NatsWorker> {
  const { close } = await startWorker(localBackend(api), options);
  return { close: () => close().then(() => {}) };
}

/** `command` is what `mcbain work` adds. */
export async function startWorker(
  backend: Backend,
  options: WorkerOptions,
  { env, observers = [] }: Pick<Policy, 'env' | 'observers'> = {},
): Promise<StartedWorker> {
  checkWorkerOptions(options);
  const { only, internal, allowFilesystem, docs = true, signals = ['SIGTERM'] } = options;
  const subjects = new Subjects(backend.outline.name);
  const info = new ServiceInfo(subjects);
  const endpoint = endpointOf(backend, {
    transport: 'nats',
    env,
    observers: [...observers, info],
    only,
    internal,
    allowFilesystem,
    hidesNames: !docs,
    maxNesting: DEFAULT_NESTING,
    closeTimeout: options.closeTimeout,
  });
  await loadLibrary();
  await endpoint.open();
  let link: Link | undefined;
  let started: Worker | undefined;
  try {
    link = await Link.open({ name: backend.outline.name, ...options }, 'worker');
    started = new Worker(link, subjects, backend, endpoint, options);
    await link.checkSubscriptions();
    // A worker that may not answer monitoring tools still takes calls, so that refusal is only reported.
    info.listen(link, started.id, endpoint.manifest(), docs, started.report);
    await link.flush();
  } catch (error) {
    await started?.drain();
    await link?.close();
    await endpoint.close().catch(printError);
    throw error;
  }
  const [joined, worker] = [link, started];
  // Such as a permission that the broker has refused.
  joined.onStatus = (status) => status.type === 'error' && worker.report(status.error);

  async function closeAll(): Promise<number> {
    const cut = await worker.drain();
    await joined.close();
    await endpoint.close();
    return cut;
  }
  let closed: Promise<number> | undefined;
  const close = (): Promise<number> => {
    closed ??= closeAll();
    return closed;
  };
  const forgetSignals = closeOnSignals(signals, close);
  const disconnected = joined.closed();
  void disconnected.then((reason) => reason && worker.report(reason));
  return { close: () => close().finally(forgetSignals), disconnected };
}
