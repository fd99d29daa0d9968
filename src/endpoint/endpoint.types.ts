import type { CallOptions } from '../core/declare/call.types.js';
import type { Answer, Question } from '../core/declare/completion.types.js';
import type { Manifest, MethodManifest } from '../manifest/manifest.types.js';

/** All that a front end knows of an API, whether it is in this process or behind a server. */
export interface Endpoint {
  readonly isRemote: boolean;
  /** The manifest, in which a method may lack its specs. A large API is slow to describe whole. */
  readonly outline: Manifest;
  manifest(): Manifest;
  /** One method of the outline, whole. */
  method(fullName: string): MethodManifest;
  /** The result may be a promise, and that of a stream is an async iterable. */
  call(fullName: string, params: unknown, options: CallOptions): unknown;
  /** Asks a parameter's own completer. */
  complete(question: Question, options: CallOptions): Promise<Answer>;
}
