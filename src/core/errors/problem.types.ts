import type { Findings } from './errors.js';

/** An error as a caller from outside gets it: an RFC 9457 problem. */
export interface Problem extends Partial<Findings> {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: number;
  /** The message. A stranger is not told that of a fault. */
  readonly detail?: string;
  /** The class of the error. */
  readonly name: string;
  readonly code: string;
  readonly suggestion?: string;
  readonly data?: unknown;
  /** Tells mcbain's own clients that the error is a sibling's, or was made with `new`, so the method's types may not fit it. */
  readonly undeclared?: true;
  /** Tells mcbain's own clients that no callback has started, and that the call may succeed later. */
  readonly notRun?: true;
}
