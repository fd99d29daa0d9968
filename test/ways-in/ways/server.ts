/** What the ways over HTTP share. */
import { serve } from 'mcbain/http';
import type { Caller, StartOptions, Way } from '../way.types.js';

export type CallerAt = (url: string, headers: StartOptions['headers']) => Caller;

/** The options that every server, listener and handler takes. */
export const hostOptions = ({ onError, log, closeTimeout }: StartOptions) => ({
  onError,
  log,
  ...(closeTimeout !== undefined && { closeTimeout }),
});

/** Starts `serve`, with a caller at its URL. */
export const served =
  (callerAt: CallerAt, extra = {}): Way['start'] =>
  async (api, options) => {
    const { url, close } = await serve(api, {
      port: 0,
      signals: [],
      ...hostOptions(options),
      ...extra,
    });
    return { url, close, ...(await callerAt(url, options.headers)) };
  };

/** A `fetch` that goes straight to a Fetch handler. */
export const fetchFrom = (handler) => async (url, init) => handler(new Request(url, init));

export const post = (url: string, body: unknown, headers: object, signal: AbortSignal) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
    signal,
  });

/** The caller of a way that gets no items, so that opening a stream is all that it can do. */
export const withoutItems = (call: Caller['call']): Caller => ({
  call,
  open: (...given) => call(...given).then(async function* () {}),
});
