/** What workers and callers agree on. docs/nats.md is the reference. */

import { BadRequest } from '../../core/errors/errors.js';

export const ERROR = 'Nats-Service-Error';
export const ERROR_CODE = 'Nats-Service-Error-Code';
/** The milliseconds that the caller waits. They are relative, so that clocks need not agree. */
export const TIMEOUT = 'mcbain-timeout';
export const WANTS_NATIVE = 'mcbain-native';
/** The body is an `Upload`, with its files in the native form under `files`. */
export const UPLOAD = 'mcbain-upload';
/** The body is a question for a completer. */
export const COMPLETE = 'mcbain-complete';
/** What the method set as `call.response.status`. */
export const STATUS = 'mcbain-status';
/**
 * Between accounts, the broker replaces the subject of the reply, and passes on no other subject.
 * So a request may repeat its own in `REPLY`, and then each further message has in `SUBJECT` what
 * its subject would have been, after the inbox.
 */
export const REPLY = 'mcbain-reply';
export const SUBJECT = 'mcbain-subject';
/** A gateway's caller can take a 304 or a redirect in place of a result. */
export const TAKES_STATUS = 'mcbain-takes-status';
/** The `call.id` of a gateway's call, which the worker's call shares. */
export const CALL_ID = 'mcbain-id';
/** The body of a request for the manifest with its internal methods. An earlier gateway would serve them, and does not ask. */
export const WITH_INTERNAL = { internal: true };

/** Headers that belong to a transport, and are never taken from a user or passed on by a gateway. */
export const RESERVED_HEADER =
  /^(connection|content-(length|encoding)|keep-alive|te|trailer|transfer-encoding|upgrade|(mcbain|nats)-.*)$/i;

/** The last token of the inbox of mcbain's own callers, which know more than request and reply. */
export const OWN_INBOX = '.mcbain';
/** Each side looks this often at the calls that are still in flight. */
export const SWEEP_MS = 1000;
/** The items of a stream that a worker may send ahead of its reader. */
export const WINDOW = 16;

/** What a worker tells a caller: the ids of that caller's calls that it has, each with the frames that it has sent. */
export interface Holding {
  readonly worker: string;
  readonly calls: Readonly<Record<string, number>>;
}

/** A broker drops the connection of a client that sends a line of over 4 KB. */
const MAX_SUBJECT_BYTES = 2000;

/** Percent-encodes all that is not in a name, so that `*`, `>`, `.` and spaces stay text. */
export function tokenOf(name: string): string {
  const encode = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
  return name.replace(/[^\p{L}\p{M}\p{N}_$-]/gu, encode) || '%';
}

function nameOfToken(token: string): string {
  try {
    return decodeURIComponent(token);
  } catch {
    return token === '%' ? '' : token;
  }
}

/** The subjects of one API. */
export class Subjects {
  /** Also the name of the queue group. */
  readonly root: string;
  /** Apart from the calls, so that no name can be taken for one of these. */
  readonly control: string;

  constructor(api: string) {
    this.root = `mcbain.${tokenOf(api)}`;
    this.control = `mcbain-control.${tokenOf(api)}`;
  }

  /** The subject of a method or a topic. Its parts are joined by dots, whatever the API's separator. */
  of(fullName: string, separator: string | RegExp): string {
    const subject = `${this.root}.${fullName.split(separator).map(tokenOf).join('.')}`;
    if (Buffer.byteLength(subject) <= MAX_SUBJECT_BYTES) return subject;
    throw new BadRequest(`The name of a method can have up to ${MAX_SUBJECT_BYTES} bytes`);
  }

  /** What a caller asked for, whether or not a method has that name. */
  nameAt(subject: string, separator: string): string {
    return subject
      .slice(this.root.length + 1)
      .split('.')
      .map(nameOfToken)
      .join(separator);
  }
}
