/** Makes the stack of an error say what failed, and which line called it. Its `message` stays as it is. */
import type { McBainError } from './errors.js';
import type { Issue } from './rejects.types.js';

const MAX_ISSUES_SHOWN = 3;
const MAX_SUMMARY = 300;

type Callable = (...given: never) => unknown;

/** The lines of a stack after its message, each with the line break before it. */
export function framesOf({ stack = '', message }: Pick<Error, 'stack' | 'message'>): string {
  const after = stack.slice(Math.max(stack.indexOf(message), 0) + message.length);
  return after.slice(after.search(/\n +at |$/));
}

/** The frames that are running now, from the caller of `below` on. They are empty if that is not running. */
export function framesBelow(below: Callable): string {
  const holder = { message: '' };
  Error.captureStackTrace?.(holder, below);
  return framesOf(holder);
}

/** Writes the head, such as `BadRequest: Parameters failed validation (math.add: two is required)`. */
export function writeStack(
  error: McBainError,
  frames: string,
  issues: readonly Issue[] = [],
): void {
  const shown = issues
    .slice(0, MAX_ISSUES_SHOWN)
    .map(({ path, message }) => `${path.join('.')} ${message}`.trim());
  if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`);
  const summary = shown.join('; ') || (error.code === error.name ? '' : error.code);
  // A key comes from the caller, and must not add a line or a control sequence to a log.
  const about = `${error.method}${summary && `: ${summary}`}`
    .slice(0, MAX_SUMMARY)
    .replace(/[^ -~\xa0-\u2027\u202f-\uffff]/g, ' ');
  // Where a stack has no head, as in Firefox, all of it is frames.
  error.stack = `${error.name}: ${error.message} (${about})${frames || `\n${error.stack}`}`;
}
