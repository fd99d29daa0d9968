/** Carries MCP over a pair of streams, a message a line. */
import type { Readable, Writable } from 'node:stream';
import { BadRequest } from '../../core/errors/errors.js';
import { ROLLBACK_MS } from '../../core/lifecycle/shutdown.js';
import { within } from '../../core/values/promises.js';
import { endpointOf } from '../../endpoint/endpoint.js';
import type { Backend, Policy } from '../../endpoint/endpoint.types.js';
import { DEFAULT_NESTING } from '../../endpoint/input/parse-json.js';
import type { Carrier } from '../mcp-protocol/call.js';
import { checkOffer, type ToolOptions } from '../mcp-protocol/options.js';
import { explainMissingSdk, loadSdk } from '../mcp-protocol/sdk.js';
import { serverFactory } from '../mcp-protocol/server.js';

/** When the input ends, calls get this long to answer, so that `echo … | mcbain mcp` works. */
const ANSWER_MS = 1000;
const MAX_MESSAGE_MIB = 10;
const INPUT_ENDED = Symbol('input ended');
const TOO_LONG = `A message was over ${MAX_MESSAGE_MIB} MiB, so the MCP server has closed.`;

export interface StdioOptions
  extends ToolOptions,
    Pick<Policy, 'allowFilesystem' | 'env' | 'closeTimeout'> {
  readonly input: Readable;
  readonly output: Writable;
  carrier(): Carrier;
  /** Receives what is wrong with a message or a stream. */
  onProtocolError(error: Error): void;
}

export interface StdioServer {
  /** Resolves, once all is closed, to the number of calls that had to be cut off. */
  readonly closed: Promise<number>;
  close(): Promise<number>;
}

async function loadStdio(): Promise<typeof import('@modelcontextprotocol/server/stdio')> {
  try {
    return await import('@modelcontextprotocol/server/stdio');
  } catch (cause) {
    throw explainMissingSdk(cause);
  }
}

/** It runs `setup`, and then serves until the input ends. */
export async function startStdio(backend: Backend, options: StdioOptions): Promise<StdioServer> {
  const {
    input,
    output,
    carrier,
    only,
    readonly,
    internal,
    allowFilesystem,
    env,
    closeTimeout = 0,
  } = options;
  const policy = { only, readonly, internal, allowFilesystem, env, maxNesting: DEFAULT_NESTING };
  const endpoint = endpointOf(backend, { ...policy, transport: 'mcp' });
  checkOffer(endpoint.manifest(), options);
  const [sdk, { serveStdio, StdioServerTransport }] = await Promise.all([loadSdk(), loadStdio()]);
  const makeServer = serverFactory(sdk, endpoint, options);
  await endpoint.open();

  const { promise: stopped, resolve: stop } = Promise.withResolvers<unknown>();
  // The SDK closes its transport by itself when the output breaks or a line is too long.
  class Transport extends StdioServerTransport {
    override close(): Promise<void> {
      stop(output.errored ?? TOO_LONG);
      return super.close();
    }
  }
  // The SDK would drop the calls in flight at the end of the input, so it is not shown that end.
  const lines = new (process.getBuiltinModule('node:stream').PassThrough)();
  // A turn of the event loop lets the SDK start the last calls.
  const onEnd = (): void => void setTimeout(stop, 0, INPUT_ENDED);
  input.once('end', onEnd).on('error', stop).pipe(lines, { end: false });
  if (input.readableEnded) onEnd(); // an empty one may have ended during setup
  const served = serveStdio(() => makeServer(carrier), {
    transport: new Transport(lines, output, { maxBufferSize: MAX_MESSAGE_MIB * 2 ** 20 }),
    onerror: options.onProtocolError,
  });

  const closed = stopped.then(async (why) => {
    input.off('end', onEnd).unpipe(lines).pause();
    const cut = await endpoint.drain({
      timeout: Math.max(closeTimeout, why === INPUT_ENDED ? ANSWER_MS : 0),
    });
    await new Promise((resolve) => setTimeout(resolve)); // lets the SDK write the last answers
    await served.close();
    await endpoint.close();
    await within(ROLLBACK_MS, new Promise((resolve) => output.write('', resolve)));
    if (why === TOO_LONG) throw new BadRequest(TOO_LONG);
    return cut;
  });
  return {
    closed,
    close() {
      stop(undefined);
      return closed;
    },
  };
}
