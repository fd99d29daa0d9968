import type { AnyApi } from '../../core/api/api.types.js';
import type { HeadersInput } from '../../core/declare/call.types.js';
import { messageOf } from '../../core/errors/thrown.js';
import { summarize } from '../../core/validate/findings.js';
import { deepCopy } from '../../core/values/deep-copy.js';
import { isAsyncIterable, isUint8Array, propertyOf } from '../../core/values/type-guards.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import { Failure } from '../../endpoint/errors/problems.js';
import { localEndpoint } from '../../endpoint/local.js';
import { allMethods, narrow, select, splitTarget } from '../../manifest/lookup.js';
import type { ExampleManifest, MethodManifest } from '../../manifest/manifest.types.js';
import { EXAMPLES_WITH_FILES } from '../../manifest/method-manifest.js';
import { stringify, toJson } from '../../manifest/values/encode.js';
import { expectedBytes, readAsJson, withFiles } from './bytes.js';
import { differences } from './differences.js';

export interface ExampleOptions {
  /** The topic or method to test, such as `Math.add`. By default, the whole API. */
  readonly target?: string | undefined;
  /** It goes on top of what `setup` makes. */
  readonly context?: object | undefined;
  /** What each call reads as `call.headers`. */
  readonly headers?: HeadersInput | undefined;
  /** What `setup` is given. By default, the process's environment. */
  readonly env?: object | undefined;
  /** The milliseconds that each example may take. The default is 30,000. */
  readonly timeout?: number | undefined;
}

interface RunOptions extends ExampleOptions {
  /** A server may be in real use, so only this allows changes there. */
  readonly all?: boolean;
  /** Aborts the example that is running, and starts no other. */
  readonly signal?: AbortSignal;
}

export interface ExampleOutcome {
  readonly method: string;
  /** Its summary, or else its number. */
  readonly title: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  /** What differed, or why it was skipped. */
  readonly details: readonly string[];
}

/** How far a stream is read beyond the items that are expected, since it may never end. */
const FURTHER_ITEMS = 100;
const MAX_DETAILS = 10;

/** What was read of a stream whose items are all bytes. */
class ByteStream {
  readonly content: Blob;

  constructor(chunks: Uint8Array[]) {
    this.content = new Blob(chunks as Uint8Array<ArrayBuffer>[]); // Node copies shared memory too
  }
}

async function itemsOf(
  stream: AsyncIterable<unknown>,
  { result }: ExampleManifest,
): Promise<unknown[] | ByteStream> {
  const items: unknown[] = [];
  const chunks: Uint8Array[] = [];
  let room = expectedBytes(result)?.size ?? 0;
  const limit = Array.isArray(result) ? result.length + 1 : FURTHER_ITEMS;
  for await (const item of stream) {
    const isChunk = isUint8Array(item);
    if (isChunk) {
      chunks.push(item);
      room -= item.length;
    }
    if (items.push(item) >= limit && (!isChunk || room < 0)) break;
  }
  return chunks.length > 0 && chunks.length === items.length ? new ByteStream(chunks) : items;
}

function errorDifferences(
  { error, problem, isFault }: Failure,
  expected: ExampleManifest['error'],
): string[] {
  const { detail, issues = [] } = problem;
  const code = propertyOf(error, 'code') ?? propertyOf(error, 'name');
  const said = `${code}: ${detail}${issues.length > 0 ? ` (${summarize(issues, 'it')})` : ''}`;
  if (!expected || isFault || code === 'TransportError') return [`threw ${said}`];
  const found = Object.entries(expected).flatMap(([key, value]) =>
    differences(`error.${key}`, value, toJson(propertyOf(error, key))),
  );
  return found.length > 0 ? [...found, `threw ${said}`] : [];
}

async function resultDifferences(result: unknown, example: ExampleManifest): Promise<string[]> {
  if (example.error)
    return [
      `expected the error ${example.error.code ?? stringify(example.error)}, but the call succeeded`,
    ];
  if (example.result === undefined && !example.noResult) return [];
  if (!(result instanceof ByteStream))
    return differences('result', example.result, await readAsJson(result));
  const expected = await readAsJson(expectedBytes(example.result) ?? example.result);
  return differences('result', expected, await readAsJson(result.content));
}

async function detailsOf(
  example: ExampleManifest,
  method: MethodManifest,
  endpoint: Endpoint,
  { context, headers, signal, timeout = 30_000 }: RunOptions,
): Promise<string[]> {
  const controller = new AbortController();
  async function attempt(): Promise<string[]> {
    const outcome = await endpoint.invoke({
      method: method.fullName,
      input: {
        format: 'json',
        params: deepCopy(EXAMPLES_WITH_FILES.get(example)?.params ?? example.params),
      },
      signal: signal ? AbortSignal.any([signal, controller.signal]) : controller.signal,
      headers,
      context: () => context,
      deliver: async (result) => (isAsyncIterable(result) ? itemsOf(result, example) : result),
    });
    return outcome instanceof Failure
      ? errorDifferences(outcome, example.error)
      : resultDifferences(outcome, example);
  }
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      resolve([`gave no answer in ${timeout} ms`]);
      controller.abort();
    }, timeout);
    attempt()
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** Runs the examples one by one, in the order declared. The caller closes the endpoint. */
export async function* outcomesOf(
  endpoint: Endpoint,
  options: RunOptions,
): AsyncGenerator<ExampleOutcome> {
  const manifest = endpoint.manifest();
  for (const method of allMethods(
    narrow(manifest, select(manifest, splitTarget(options.target ?? '', manifest.separator))),
  )) {
    for (const [index, shown] of (method.examples ?? []).entries()) {
      const example = await withFiles(shown);
      const named = { method: method.fullName, title: example.summary ?? `example ${index + 1}` };
      const isUnsafe = endpoint.isRemote && !method.readonly && !options.all;
      if (example.test === false || isUnsafe) {
        yield {
          ...named,
          status: 'skipped',
          details: [
            example.test === false ? 'it is only shown' : 'it is not readonly; --all runs it',
          ],
        };
        continue;
      }
      // A failing setup ends the run with one error, and its time is no example's.
      await endpoint.open();
      options.signal?.throwIfAborted();
      const found = await detailsOf(example, method, endpoint, options);
      options.signal?.throwIfAborted();
      const details =
        found.length > MAX_DETAILS
          ? [...found.slice(0, MAX_DETAILS), `and ${found.length - MAX_DETAILS} more`]
          : found;
      yield { ...named, status: found.length > 0 ? 'failed' : 'passed', details };
    }
  }
}

async function expectToPass(
  endpoint: Endpoint,
  options: ExampleOptions,
): Promise<ExampleOutcome[]> {
  const outcomes = await Array.fromAsync(outcomesOf(endpoint, options));
  const failures = outcomes
    .filter(({ status }) => status === 'failed')
    .map(({ method, title, details }) => [`${method}: ${title}`, ...details].join('\n  '));
  if (failures.length === 0) return outcomes;
  throw new Error(
    [
      `${failures.length} of ${outcomes.length} examples of ${endpoint.outline.name} failed`,
      ...failures,
    ].join('\n'),
  );
}

/**
 * Runs the examples of an API, between its `setup` and its closing. If any fails, it rejects with all their differences.
 *
 * @example
 * test('the manual is true', () => runExamples(api));
 */
export async function runExamples(
  api: AnyApi,
  options: ExampleOptions = {},
): Promise<ExampleOutcome[]> {
  const endpoint = localEndpoint(api, { transport: 'test', isTrusted: true, env: options.env });
  // An example that timed out may never end, so closing does not wait for it.
  const close = (): Promise<void> => endpoint.close({ now: true });
  const outcomes = await expectToPass(endpoint, options).catch(async (error) => {
    await close().catch((failure) => {
      throw new AggregateError([error, failure], `${messageOf(error)}\n${messageOf(failure)}`);
    });
    throw error;
  });
  await close();
  return outcomes;
}
