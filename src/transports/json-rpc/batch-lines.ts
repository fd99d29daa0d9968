/** Answers a batch from mcbain's own client: a `BatchLine` for each call, as soon as it is ready. */

import { Failure } from '../../endpoint/errors/problems.js';
import { Download } from '../../endpoint/output/download.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { toBase64 } from '../../manifest/values/base64.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { answerOne, type Carrier, type Dialect } from './answer.js';
import { errorResponse, responseOf } from './messages.js';

/** Waits one turn of the event loop, so that other quick calls can finish. */
const nextTurn = (): Promise<unknown> =>
  new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));

export class BatchLines {
  /** Whether a stream is among the results. */
  hasStream = false;
  #ready = '';
  #running: number;
  #isClosed = false;
  #wakeReader: (() => void) | undefined;
  readonly #waitingStreams: (() => void)[] = [];
  readonly #allDone: Promise<unknown>;

  /** `needsOwnRequest` names further methods that the client is to call alone. */
  constructor(
    messages: readonly unknown[],
    carrier: Carrier,
    needsOwnRequest: (method: MethodManifest) => boolean,
  ) {
    const dialect = this.#dialect(needsOwnRequest);
    this.#running = messages.length;
    this.#allDone = Promise.all(
      messages.map(async (message) => {
        const response = await answerOne(message, carrier, dialect);
        this.#running--;
        this.#add(response);
      }),
    );
  }

  /** Whether `take` has given the last line. */
  get isOver(): boolean {
    return this.#running === 0 && this.#ready === '';
  }

  /** Waits for a line, and resolves to all that are ready, so that quick calls share a write. */
  async take(): Promise<string> {
    if (this.#ready === '' && this.#running > 0)
      await new Promise<void>((resolve) => {
        this.#wakeReader = resolve;
      });
    if (this.#running > 0) await nextTurn();
    const lines = this.#ready;
    this.#ready = '';
    this.#wakeStreams();
    return lines;
  }

  /** Closes the streams, and waits for the calls that are still running. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#wakeStreams();
    await this.#allDone;
  }

  #wakeStreams(): void {
    for (const wake of this.#waitingStreams.splice(0)) wake();
  }

  #add(response: string | undefined): void {
    if (response !== undefined) this.#ready += `${response}\n`;
    this.#wakeReader?.();
  }

  /** Backpressure: resolves once the line has been taken. */
  async #send(response: string): Promise<void> {
    this.#add(response);
    if (!this.#isClosed) await new Promise<void>((resolve) => this.#waitingStreams.push(resolve));
  }

  /**
   * A request of its own gives a stream its own backpressure and abort. But one that the manifest does
   * not show has already started, so its items travel among the other lines.
   */
  #dialect(needsOwnRequest: (method: MethodManifest) => boolean): Dialect {
    return {
      noResult: '',
      decline: (id, method) =>
        method.stream || bytesKindOf(method.returns ?? {}) || needsOwnRequest(method)
          ? responseOf(id, ',"alone":true')
          : undefined,
      stream: async (id, stream) => {
        const isDownload = stream instanceof Download;
        const info = isDownload ? stream.info : { kind: 'stream' };
        this.hasStream = true;
        this.#add(responseOf(id, `,"opens":${JSON.stringify(info)}`));
        for await (const item of isDownload ? stream.chunks : stream) {
          if (item instanceof Failure) return errorResponse(id, item.problem);
          const members =
            typeof item === 'string'
              ? `,"item":"json","result":${item}`
              : `,"item":"bytes","result":"${toBase64(item)}"`;
          await this.#send(responseOf(id, members));
          if (this.#isClosed) break;
        }
        return responseOf(id, '');
      },
    };
  }
}
