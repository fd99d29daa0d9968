/** The access log of `mcbain serve --log`. */

import { messageOf } from '../../../src/core/errors/thrown.js';
import type { CallEvent, Observer } from '../../../src/core/observe/observer.types.js';
import { propertyOf } from '../../../src/core/values/type-guards.js';
import { printableLine } from '../../../src/text/printable.js';
import { type Output, write } from '../../terminal/io.js';

/** A message may quote what a stranger sent. */
const MAX_MESSAGE_LENGTH = 500;

interface Entry {
  readonly time: string;
  readonly id: string;
  readonly method: string;
  readonly status: number;
  readonly ms: number;
  readonly error: { readonly code: string; readonly message: string } | undefined;
}

function errorOf(error: unknown): Entry['error'] {
  if (error === undefined) return undefined;
  const code = [propertyOf(error, 'code'), propertyOf(error, 'name')].find(
    (text) => typeof text === 'string',
  );
  return { code: code ?? 'Error', message: messageOf(error).slice(0, MAX_MESSAGE_LENGTH) };
}

function entryOf({ id, method, status, ms, error }: CallEvent): Entry {
  const time = new Date().toISOString();
  return { time, id, method, status, ms: Math.round(ms * 100) / 100, error: errorOf(error) };
}

function readable({ time, id, method, status, ms, error }: Entry): string {
  const clock = new Date(time).toTimeString().slice(0, 8);
  const ending = error ? `  ${error.code}: ${error.message}` : '';
  return `[${id}]  ${clock}  ${status}  ${method}  ${ms.toFixed(1)} ms${ending}`;
}

/** Writes one line for each call from outside: readable on a terminal, and JSON elsewhere. */
export function accessLog(output: Output): Observer {
  const format: (entry: Entry) => string = output.isTTY ? readable : JSON.stringify;
  return {
    end(event) {
      if (event.transport === 'sibling' || event.transport === 'code') return;
      // Blocks log injection. The escapes are also valid in JSON, which leaves C1 and bidi controls raw.
      write(output, `${printableLine(format(entryOf(event)))}\n`).catch(() => {});
    },
  };
}
