/** The structure of an ArkType type. */
import { propertyOf } from '../../values/type-guards.js';
import type { Library, Metadata } from './library.types.js';

/** A type, or one constraint of a type. */
export interface ArkNode {
  readonly kind: string;
  readonly inner: ArkInner;
  readonly meta: Metadata;
  /** What a value must be, such as `a credit card number`. */
  readonly description?: string;
  readonly children: readonly ArkNode[];
  /** The target of an alias. */
  readonly resolution?: ArkNode;
}

export interface ArkInner extends Readonly<Record<string, unknown>> {
  readonly branches?: readonly ArkNode[];
  /** Functions, and the types that the value must fit before, between and after them. */
  readonly morphs?: readonly unknown[];
  readonly in?: ArkNode;
  readonly declaredOut?: ArkNode;
  readonly structure?: ArkNode;
  readonly required?: readonly ArkNode[];
  readonly optional?: readonly ArkNode[];
  readonly index?: readonly ArkNode[];
  readonly sequence?: ArkNode;
  readonly signature?: ArkNode;
  readonly value?: ArkNode;
  readonly prefix?: readonly ArkNode[];
  readonly defaultables?: readonly (readonly [ArkNode, unknown])[];
  readonly optionals?: readonly ArkNode[];
  readonly variadic?: ArkNode;
  readonly postfix?: readonly ArkNode[];
}

export function isArkNode(value: unknown): value is ArkNode {
  return propertyOf(value, 'inner') !== undefined && Array.isArray(propertyOf(value, 'children'));
}

export const ARKTYPE: Library<ArkNode> = {
  rootOf: (spec) => (isArkNode(spec) ? spec : undefined),
  childrenOf: ({ children, resolution, inner }) => [
    resolution,
    ...children,
    ...(inner.morphs ?? []).filter(isArkNode),
  ],
  changeOf({ inner }) {
    if (inner.morphs?.some((step) => !isArkNode(step))) return 'converts';
    return 'default' in inner || inner.defaultables ? 'converts' : undefined;
  },
  metadataOf: ({ meta }) => meta,
};

/** ArkType takes the promise of an async `narrow` for `true`. */
export function isAsyncPredicate({ inner }: ArkNode): boolean {
  return Object.prototype.toString.call(inner.predicate) === '[object AsyncFunction]';
}
