/** One row on one way in. It records what the API's owner is told, and checks afterwards that nothing is left open. */
import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { CallEvent } from 'mcbain';
import { expect } from 'vitest';
import { apiOf } from '../support/apis.js';
import { gapOf, type Need } from './gaps.js';
import { DETAIL } from './methods.js';
import { type Kind, type Plan, Source } from './sources.js';
import { eventually, soon } from './waiting.js';
import type { Started, StartOptions, Way } from './way.types.js';

/** What a caller has heard. */
export interface Outcome {
  /** 200 for any success. It is undefined for a failure without a status, such as a lost connection. */
  status: number | undefined;
  value?: unknown;
  items: unknown[];
  /** All that the caller can see of a failure. */
  told?: string;
}

export type Pending = Promise<Outcome> & { hangUp(): void };

type Params = Record<string, string>;

export const textOf = (value: unknown): string => inspect(value, { depth: 10 });

export class Cell {
  readonly way: Way;
  /** What `onError` got. A row takes out those that it expects, and any other fails the cell. */
  readonly faults: unknown[] = [];
  readonly logs: string[] = [];
  readonly events: CallEvent[] = [];
  readonly #sources: Source[] = [];
  readonly #callers: AbortController[] = [];
  #started: Started | undefined;
  #closed: Promise<void> | undefined;

  constructor(way: Way) {
    this.way = way;
  }

  has(need: Need): boolean {
    return gapOf(this.way.name, [need]) === undefined;
  }

  get url(): string | undefined {
    return this.#started?.url;
  }

  /** Offers the methods as the topic `t`. `api` holds further options of `createApi`. */
  async start(
    methods: unknown,
    { api = {}, ...options }: Partial<StartOptions> & { api?: { observers?: unknown[] } } = {},
  ): Promise<void> {
    const observers = [{ end: (event) => this.events.push(event) }, ...(api.observers ?? [])];
    const write = (line: string): unknown => this.logs.push(line);
    this.#started = await this.way.start(apiOf(methods, { ...api, observers }), {
      onError: (error) => this.faults.push(error),
      log: { error: write, warn: write },
      headers: {},
      ...options,
    });
  }

  /** A source that must be closed by the end of the cell. */
  source(kind: Kind, plan: Plan): Source {
    const source = new Source(plan, kind.isBytes ?? false);
    this.#sources.push(source);
    return source;
  }

  call(method = 'm', params: Params = {}): Pending {
    return this.#send(async (signal, outcome) => {
      outcome.value = await this.#started.call(`t.${method}`, params, signal);
    });
  }

  /** Opens a stream, and reads it to its end, or leaves it after `limit` items. */
  read(limit = Number.POSITIVE_INFINITY, params: Params = {}): Pending {
    return this.#send(async (signal, { items }) => {
      const stream = await this.#started.open('t.m', params, signal);
      while (items.length < limit) {
        const { done, value } = await stream.next();
        if (done) return;
        items.push(value);
      }
      await stream.return();
    });
  }

  #send(work: (signal: AbortSignal, outcome: Outcome) => Promise<void>): Pending {
    const caller = new AbortController();
    this.#callers.push(caller);
    const outcome: Outcome = { status: 200, items: [] };
    const heard = work(caller.signal, outcome).then(
      () => outcome,
      (error) => ({ ...outcome, status: error?.status, told: textOf(error) }),
    );
    const answer = soon('the answer', heard);
    answer.catch(() => {}); // a row that has failed earlier never awaits it
    return Object.assign(answer, { hangUp: () => caller.abort() });
  }

  close(): Promise<void> {
    this.#closed ??= soon('close() to end', Promise.resolve(this.#started?.close()));
    return this.#closed;
  }

  /** Waits until the observers have heard of exactly these calls, siblings apart. */
  async expectObserved(...statuses: unknown[]): Promise<void> {
    await eventually(() =>
      expect(this.#outerEvents.length).toBeGreaterThanOrEqual(statuses.length),
    );
    expect(this.#outerEvents.map(({ status }) => status)).toEqual(statuses);
  }

  get #outerEvents(): CallEvent[] {
    return this.events.filter(({ transport }) => transport !== 'sibling');
  }

  /** A remote caller learns nothing of a fault, and `onError` gets it once. A local caller gets it instead. */
  async expectFault({ status, told }: Outcome, detail: string | RegExp = DETAIL): Promise<void> {
    expect(status, told).toBe(500);
    if (this.has('a remote caller')) {
      expect(told).not.toMatch(detail);
      await this.expectReported(detail);
    } else expect(told).toMatch(detail);
  }

  /** An error that no caller gets goes once to `onError`, or to the log of a local caller. */
  async expectReported(detail: string | RegExp = DETAIL): Promise<void> {
    const reports = this.has('a remote caller') ? this.faults : this.logs;
    await eventually(() => expect(reports, 'what was reported').not.toEqual([]));
    expect(reports.splice(0).map(textOf)).toEqual([expect.stringMatching(detail)]);
  }

  /** Sources come first, since a shutdown would close those that their calls have left open. */
  async expectNothingLeft(): Promise<void> {
    await eventually(() =>
      expect(this.#sources.filter(({ isOpen }) => isOpen).length, 'sources left open').toBe(0),
    );
    await this.close();
    await nextTurn();
    for (const { closes } of this.#sources) expect(closes, 'closes of a source').toBeLessThan(2);
    expect(this.faults, 'faults that the row did not expect').toEqual([]);
    // A row that writes to the socket itself counts its own calls.
    if (this.#callers.length > 0)
      expect(this.#outerEvents.length, 'ends observed').toBeLessThanOrEqual(this.#callers.length);
    if (this.has('a signal that only mcbain hears'))
      for (const { signal } of this.#callers)
        expect(getEventListeners(signal, 'abort'), "listeners on the caller's signal").toEqual([]);
  }

  /** Lets the next cell start clean, also after a failure. */
  async dispose(): Promise<void> {
    for (const caller of this.#callers) caller.abort();
    for (const source of this.#sources) source.isOpen = false;
    await this.close().catch(() => {});
    await this.#started?.dispose?.();
  }
}
