/** What a server and its clients agree on. docs/http.md is the reference. */
import type { Problem } from '../core/errors/problem.types.js';

export const JSON_TYPE = 'application/json';
export const LINES_TYPE = 'application/jsonl';
export const FORM_TYPE = 'application/x-www-form-urlencoded';
export const MULTIPART_TYPE = 'multipart/form-data';
export const EVENTS_TYPE = 'text/event-stream';
/** mcbain's client accepts this if it can take a result as raw bytes. That of 0.1.0 cannot. */
export const BYTES_TYPE = 'application/octet-stream';
/** A parameter of a media type. In `Accept` it asks for the native form, and in `Content-Type` it marks that. */
export const NATIVE = ';mcbain=native';
export const PROBLEM_TYPE = 'application/problem+json';

/** These cannot hide a method, since no method's path has a dot in it. */
export const COMPLETE_PATH = '/complete.json';
export const RPC_PATH = '/rpc.json';
export const HEALTH_PATH = '/health.json';

/** Nor can this, since a method's path starts with its topic. */
export const MCP_PATH = '/mcp';

export const DRY_RUN = 'mcbain-dry-run';
export const EXIT_CODE = 'mcbain-exit-code';
/** Asks for an end marker, since a proxy can make a truncated stream look complete. */
export const MARK_END = 'mcbain-mark-end';
/** Asks for the ids of a stream's items. On the reply it says that they come, and that `Last-Event-ID` was understood. */
export const IDS = 'mcbain-ids';
/** For a caller who asks for ids: on an HTTP reply its first position, and on a NATS frame that frame's id. */
export const EVENT_ID = 'mcbain-id';
/** On a result that is sent as raw bytes, the `DownloadKind`. */
export const BYTES_KIND = 'mcbain-bytes';

/** What the method returned: a `File`, a `Blob`, a `Uint8Array` or a stream of those. */
export type DownloadKind = 'file' | 'blob' | 'bytes' | 'stream';

/** The parts of the form in which mcbain's client sends files: an `Upload` as JSON, and then each file. */
export const UPLOAD_PART = 'mcbain-upload';
export const FILE_PART = 'mcbain-file';

export interface Upload {
  readonly params: unknown;
  /** Where each file belongs among the parameters. */
  readonly paths: readonly (readonly (string | number)[])[];
}

/** The codes with which a server refuses a request, or hides a fault of its own. */
export type ServerCode =
  | 'Forbidden'
  | 'MethodNotAllowed'
  | 'RequestTimeout'
  | 'ContentTooLarge'
  | 'UnsupportedMediaType'
  | 'NoResult'
  | 'InternalError';

export type { Problem };

/** A line of a stream that starts like this is no bare item, but a `Control`. */
export const CONTROL_START = '{"$';

export interface Control {
  /** An item that would itself look like a control line. */
  readonly $item?: unknown;
  /** An item that is bytes, as base64, for a caller who takes bytes. */
  readonly $bytes?: string;
  /** For a caller who asks for ids: that of the item in this line, or else a position. */
  readonly $id?: string;
  readonly $error?: Problem;
  readonly $end?: true;
  readonly $exitCode?: number | undefined;
}

/** The calls in a JSON-RPC batch, unless `limits.batch` says otherwise. */
export const DEFAULT_BATCH = 100;

/**
 * A line of the answer to mcbain's own batch. With none of the last three keys it is a JSON-RPC
 * response, which settles its call or ends its stream.
 */
export interface BatchLine {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: { readonly data?: unknown };
  /** The call has not run, and needs a request of its own. */
  readonly alone?: true;
  /** The result is a stream or bytes, whose items follow. */
  readonly opens?: { readonly kind: DownloadKind; readonly type?: string; readonly name?: string };
  /** `result` is such an item, and this is bytes in base64 or else JSON. */
  readonly item?: 'bytes' | 'json';
}

/** What a client splits a name at, unless it is given the API's separator. */
export const USUAL_SEPARATORS = /::|[./:]/;

/** The path of a method, without a leading slash. */
export function pathOf(fullName: string, separator: string | RegExp): string {
  return fullName.split(separator).map(encodeURIComponent).join('/');
}

/** A URL as a message may show it. A broker's password may have any character, even `/`. */
export function withoutCredentials(url: string): string {
  return url.replace(/^(nats|tls):\/\/.*@|:\/\/[^/]*@/is, '$1://');
}
