/** After `tidies`, such as a trim, the input can still be recognised. `converts` may make any value, as a default does. */
export type Change = 'tidies' | 'converts';

/**
 * Reads the structure of one library's schemas, without importing the library. A part is the
 * library's own object for a schema, or for a key of one.
 */
export interface Library<TPart extends object = object> {
  /** Returns undefined for a schema of another library. */
  rootOf(spec: object): TPart | undefined;
  childrenOf(part: TPart): readonly (TPart | undefined)[];
  /** What the part itself does to a value. */
  changeOf(part: TPart): Change | undefined;
  /** Whether the part checks or transforms with a function of its author's. Only Zod is asked. */
  hasFunction?(part: TPart): boolean;
  metadataOf(part: TPart): Metadata | undefined;
  /** Whether the part's version of the library keeps metadata where `metadataOf` cannot see it. */
  hidesMetadata?(part: TPart): boolean;
}

export type Metadata = Readonly<Record<string | symbol, unknown>>;
