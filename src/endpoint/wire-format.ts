/** What a server and its clients agree on. docs/http.md is the reference. */
import type { Problem } from '../core/errors/problem.types.js';

export const JSON_TYPE = 'application/json';
export const LINES_TYPE = 'application/jsonl';
export const PROBLEM_TYPE = 'application/problem+json';

/** These cannot hide a method, since no method's path has a dot in it. */
export const COMPLETE_PATH = '/complete.json';
export const HEALTH_PATH = '/health.json';

export const DRY_RUN = 'mcbain-dry-run';
export const EXIT_CODE = 'mcbain-exit-code';
/** Asks for an end marker, since a proxy can make a truncated stream look complete. */
export const MARK_END = 'mcbain-mark-end';

/** The codes with which a server refuses a request, or hides a fault of its own. */
export type ServerCode =
  | 'Forbidden'
  | 'MethodNotAllowed'
  | 'RequestTimeout'
  | 'ContentTooLarge'
  | 'UnsupportedMediaType'
  | 'InternalError';

export type { Problem };

/** A line of a stream that starts like this is no bare item, but a `Control`. */
export const CONTROL_START = '{"$';

export interface Control {
  /** An item that would itself look like a control line. */
  readonly $item?: unknown;
  readonly $error?: Problem;
  readonly $end?: true;
  readonly $exitCode?: number | undefined;
}

/** The path of a method, without a leading slash. */
export function pathOf(fullName: string, separator: string | RegExp): string {
  return fullName.split(separator).map(encodeURIComponent).join('/');
}

/** A URL as a message may show it. */
export function withoutCredentials(url: string): string {
  return url.replace(/:\/\/[^/]*@/, '://');
}
