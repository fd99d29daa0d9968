import type { AnyApi, ContextOf, SelfContained } from '../../core/api/api.types.js';
import type { HeadersInput } from '../../core/declare/call.types.js';
import { checkKeys, checkType } from '../../core/errors/declaring.js';
import { checkCloseTimeout } from '../../core/lifecycle/shutdown.js';
import type { CallInfo, LogOption } from '../../endpoint/call-info.js';
import { contextFrom } from '../../endpoint/context.js';
import { printError } from '../../endpoint/errors/reporting.js';
import { localBackend } from '../../endpoint/local.js';
import { closeOnSignals } from '../../endpoint/shutdown.js';
import type { OptionsArgument } from '../http/options.js';
import { checkToolOptions, TOOL_OPTIONS, type ToolOptions } from '../mcp-protocol/options.js';
import { divertStdout } from './divert-stdout.js';

export interface McpOptions extends ToolOptions {
  /** Becomes `call.context`, on top of what `setup` made. A function runs for each call. */
  readonly context?: (() => object | Promise<object>) | Readonly<Record<string, unknown>>;
  /** Becomes `call.headers`, such as `{ authorization: 'Bearer …' }`. */
  readonly headers?: HeadersInput;
  /** Receives each fault that the agent is not shown, with secrets redacted. The default is `console.error`. */
  readonly onError?: (error: unknown, call: CallInfo) => unknown;
  /** Receives what methods write to `call.log`, with secrets redacted. A function makes a logger for each call. */
  readonly log?: LogOption;
  /** Lets the agent name this machine's files, through specs such as `path()`. */
  readonly allowFilesystem?: boolean;
  /** Each closes the server, and then ends the process. The default is `['SIGTERM', 'SIGINT']`. */
  readonly signals?: readonly NodeJS.Signals[];
  /** The milliseconds that closing waits for calls in flight, before it aborts them. The default is 0, since a host does not wait long. */
  readonly closeTimeout?: number | undefined;
}

export interface McpServer {
  /** Resolves once the server has closed, as it does when its input ends. */
  readonly closed: Promise<void>;
  /** Graceful shutdown: aborts the calls in flight at `closeTimeout`, waits for their rollbacks, and closes what `setup` opened. */
  close(): Promise<void>;
}

const KEYS = [
  ...TOOL_OPTIONS,
  'context',
  'headers',
  'onError',
  'log',
  'allowFilesystem',
  'signals',
  'closeTimeout',
];

/** Serves an API to an AI agent, over MCP on standard input and output. */
export function serveMcp<TApi extends AnyApi>(api: SelfContained<TApi>): Promise<McpServer>;
/**
 * Serves an API to an AI agent, over MCP on standard input and output. From now on, what the
 * process prints goes to standard error.
 *
 * @example
 * await serveMcp(api, { only: ['math'], readonly: true });
 */
export function serveMcp<TApi extends AnyApi>(
  api: TApi,
  ...options: OptionsArgument<McpOptions, void, ContextOf<TApi>>
): Promise<McpServer>;
export async function serveMcp(api: AnyApi, options: McpOptions = {}): Promise<McpServer> {
  checkKeys('serveMcp', 'option', options, KEYS);
  checkToolOptions('serveMcp', options);
  const { context, headers, log, onError = printError, signals = ['SIGTERM', 'SIGINT'] } = options;
  checkType('serveMcp', 'onError', onError, 'function');
  checkCloseTimeout('serveMcp', options.closeTimeout);
  const backend = localBackend(api);
  const { output, restore } = divertStdout();
  try {
    const { startStdio } = await import('./stdio.js');
    const server = await startStdio(backend, {
      ...options,
      input: process.stdin,
      output,
      onProtocolError: printError,
      carrier: () => ({
        headers,
        serverLog: log,
        context: () => contextFrom(context),
        onFault: onError,
      }),
    });
    const forgetSignals = closeOnSignals(signals, server.close);
    const closed = server.closed
      .then(() => {})
      .finally(forgetSignals)
      .finally(restore);
    return { closed, close: () => Promise.all([server.close(), closed]).then(() => {}) };
  } catch (error) {
    restore();
    throw error;
  }
}
