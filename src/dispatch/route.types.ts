import type { MethodDefinition } from '../declare/method.types.js';
import type { UnknownParams } from '../spec/to-node.js';
import type { CallOptions } from './call.types.js';

export type Runner = (params: unknown, options: CallOptions | undefined) => unknown;

/** A method at its place in an API. */
export interface Route {
  /** The full name. */
  readonly name: string;
  readonly method: MethodDefinition;
  readonly topic: MountedTopic;
  readonly api: ApiDefinition;
  /** Made on the first call, so that an idle method costs little. */
  run: Runner | undefined;
}

/** A topic at its place in an API. */
export interface MountedTopic {
  readonly key: string;
  readonly name: string;
  /** The names of the topics around it and its own, joined by the separator. */
  readonly fullName: string;
  readonly description: string | undefined;
  readonly routes: Route[];
  readonly topics: MountedTopic[];
}

export interface ApiDefinition {
  readonly name: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly separator: string;
  readonly unknownParams: UnknownParams;
  readonly topics: MountedTopic[];
  readonly routes: Map<unknown, Route>;
}
