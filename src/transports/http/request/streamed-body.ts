/** A body that a method gets as a `ReadableStream`. Nothing is read, or invited, until the method asks for it. */

import { markHandled } from '../../../core/values/promises.js';
import type { StreamedInput } from '../../../endpoint/endpoint.types.js';
import type { Exchange } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { bodyTooLarge, requestCutOff, requestTimedOut } from '../refusals.js';

type Controller = ReadableStreamDefaultController<Uint8Array>;

export class StreamedBody implements StreamedInput {
  readonly stream: ReadableStream<Uint8Array>;
  readonly #source: ReadableStreamDefaultReader<Uint8Array>;
  readonly #limits: Limits;
  #controller: Controller | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #size = 0;

  constructor(exchange: Exchange, limits: Limits) {
    this.#source = exchange.openBody().getReader();
    this.#limits = limits;
    this.stream = new ReadableStream(
      {
        start: (controller) => {
          this.#controller = controller;
        },
        pull: (controller) => this.#pull(controller),
      },
      { highWaterMark: 0 },
    );
  }

  /** Only a wait for the caller is timed, so a method may read as slowly as it likes. */
  async #pull(controller: Controller): Promise<void> {
    const limits = this.#limits;
    this.#timer = setTimeout(() => controller.error(requestTimedOut(limits)), limits.timeout);
    const step = await this.#source.read().catch(() => undefined);
    clearTimeout(this.#timer);
    if (!step) throw requestCutOff();
    if (step.done) return controller.close();
    this.#size += step.value.length;
    if (this.#size > limits.body) throw bodyTooLarge(limits);
    controller.enqueue(step.value);
  }

  abort(reason: unknown): void {
    clearTimeout(this.#timer);
    this.#controller?.error(reason); // does nothing to a stream that has ended
  }

  end(): void {
    this.abort(new Error('The body was read after its call had ended'));
    // Some hosts drop the connection when a body is cancelled, so the reply goes first.
    setTimeout(() => markHandled(this.#source.cancel()));
  }
}
