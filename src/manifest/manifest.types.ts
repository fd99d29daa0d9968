/** The manifest: everything that an API declares, as plain JSON. docs/manifest.md is its reference. */

import type { Verb } from '../core/declare/route.types.js';
import type { SecurityScheme } from '../core/declare/security.js';
import type { Translations } from '../core/declare/translations.js';

export const MANIFEST_VERSION = 1;

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A rule that JSON Schema has no keyword for. */
export interface ExtraRule {
  /** As `rejects` would list it. */
  rule: string;
  /** The same in plain words. Empty for a step that a caller need not know about. */
  text: string;
  /** It changes the value, rather than checks it. */
  transforms?: true;
  /** A hash of what cannot be described, such as the author's own function, so that a diff sees it change. */
  fingerprint?: string;
  /** A finer hash of the same code, by its tokens. Where both manifests have it, a diff goes by it. */
  syntax?: string;
}

/** A check in words, for readers. A diff does not compare it. */
export type StatedCheck = Pick<ExtraRule, 'rule' | 'text'>;

/**
 * Why a secret inside a spec could go unseen: its `library` or its `version` of one is not supported,
 * or its `structure` cannot be followed, as when a lazy getter throws.
 */
export type Unreadable = 'library' | 'version' | 'structure';

/** A parameter's options. A nested key has them too, under `x-options`. */
export interface OptionsManifest {
  secret?: true;
  /** The parameter is not declared secret, but may hold one, so its values are redacted. */
  unreadable?: Unreadable;
  position?: number;
  greedy?: true;
  aliases?: string[];
  source?: 'stdin' | 'file';
  group?: string;
  hidden?: true;
  /** What to use instead. */
  deprecated?: string;
  /** It has a completer of its own. */
  completes?: true;
}

/** JSON Schema 2020-12, with the keywords that mcbain writes or reads. */
export interface JsonSchema {
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  type?: string | string[];
  title?: string;
  description?: string;
  default?: Json;
  examples?: Json[];
  const?: Json;
  enum?: Json[];
  format?: string;
  pattern?: string;
  contentEncoding?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  propertyNames?: JsonSchema;
  minProperties?: number;
  maxProperties?: number;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  not?: JsonSchema;
  /** The type in code, where JSON has none: `date`, `bigint`, `set`, `map`, `undefined` and others. */
  'x-type'?: string;
  /** The `id` in its metadata, which names it in OpenAPI. */
  'x-id'?: string;
  'x-rules'?: ExtraRule[];
  /** The checks that neither a keyword nor `x-rules` puts into words. */
  'x-checks'?: StatedCheck[];
  /** The name of each value of `enum`, or of `const`. */
  'x-enum-varnames'?: string[];
  /** The default comes from a function, or is redacted because it is secret. */
  'x-default'?: 'computed' | 'secret';
  /** The default is a number that JSON lacks. */
  'x-default-number'?: 'Infinity' | '-Infinity' | 'NaN';
  /** `null` is treated as a missing value. */
  'x-nullish'?: true;
  /** Keywords as the spec declares them, where a validator would read them more strictly than the spec does. */
  'x-declared'?: JsonSchema;
  /** The keywords that are there only for validators. */
  'x-added'?: string[];
  /** The first option of `anyOf` is the declared schema, but other values may pass, as under a fallback. */
  'x-lenient'?: true;
  /** A function of the author's reads the value first, so text is passed to it undecoded. */
  'x-preprocess'?: true;
  'x-options'?: OptionsManifest;
  /** What the value must fit after a transformation. */
  'x-then'?: JsonSchema[];
  'x-table'?: { columns: string[]; primaryKey?: string[] };
  /** The value is a path or a module on the machine that runs the method. */
  'x-filesystem'?: 'path' | 'folder' | 'modules';
  /** The value is run as code. */
  'x-unsafe-code'?: true;
}

export interface ParamManifest extends OptionsManifest {
  name: string;
  required: boolean;
  description?: string;
  /** The request header that a route takes it from. A parameter has at most one of these four fields. */
  header?: string;
  /** The cookie that a route takes it from. */
  cookie?: string;
  /** A route takes it from the query, whatever its verb. */
  query?: true;
  /** A route gives it the whole body. */
  body?: true;
  schema: JsonSchema;
}

export interface SignatureManifest {
  params: ParamManifest[];
  set: Record<string, Json>;
}

export interface RelationManifest {
  rule: 'exclusive' | 'together' | 'at_least_one';
  names: string[];
}

export interface ErrorManifest {
  code: string;
  status: number;
  description: string;
  data?: JsonSchema;
}

export interface ExampleManifest {
  summary?: string;
  params: Record<string, Json>;
  result?: Json;
  /** The result is `undefined`. */
  noResult?: true;
  error?: { code?: string; status?: number; rejects?: Json; data?: Json };
  /** The example is shown in the manual, but not run as a test. */
  test?: false;
}

export interface RouteManifest {
  verb: Verb;
  /** Such as `/articles/{slug}`. A last `{+name}` takes the rest of the path. */
  path: string;
  /** The status of a call that succeeds, if the route names one. */
  status?: number;
}

/** What one middleware asks of a caller. */
export interface SecurityManifest {
  /** Names in the API's `securitySchemes`. Any one of them will do. */
  schemes: string[];
  /** Anonymous callers pass too. */
  optional?: true;
}

export interface RouteErrorsManifest {
  /** The status that is sent in place of an error's own, by its code. */
  status?: Record<string, number>;
  /** The body that is sent in place of a problem. */
  schema?: JsonSchema;
}

export type HeaderManifest = Pick<ParamManifest, 'name' | 'required' | 'description' | 'schema'>;

export interface MethodManifest {
  name: string;
  /** The name in a call, such as `math.add`. */
  fullName: string;
  description?: string;
  /** A call in code returns a promise. */
  async: boolean;
  /** The parameters that every signature has. */
  params: ParamManifest[];
  /** What a parameter of any other name must be, if the method takes such whatever `unknownParams` says. */
  otherParams?: JsonSchema;
  signatures?: SignatureManifest[];
  relations?: RelationManifest[];
  /** The checks across parameters. */
  checks?: ExtraRule[];
  /** The result, or each item of a stream. */
  returns?: JsonSchema;
  /** What this method's result means, apart from what its schema says. */
  resultDescription?: string;
  /** The result may be `undefined`, though `returns` does not show it. */
  optionalResult?: true;
  stream?: true;
  /** Its own, and those that its middleware declares. */
  errors?: ErrorManifest[];
  routes?: RouteManifest[];
  /** A caller must satisfy each of these. */
  security?: SecurityManifest[];
  /** The request headers that its middleware reads. */
  headers?: HeaderManifest[];
  /** How many middleware functions run before the method, its guards included. */
  middleware?: number;
  /** The milliseconds after which a call fails with `Timeout`. */
  timeout?: number;
  /** To a remote caller it does not exist, unless the transport's owner offers it. */
  internal?: true;
  readonly?: true;
  dryRun?: true;
  undoable?: true;
  deprecated?: string;
  /** The day from which it is deprecated, such as `2026-11-30`. */
  deprecatedSince?: string;
  /** The day from which it may no longer answer. */
  sunset?: string;
  /** How a command line prints the result by default. */
  format?: string;
  examples?: ExampleManifest[];
  tags?: string[];
  meta?: Record<string, Json>;
}

export interface TopicManifest {
  /** Its key in `topics`, such as `Math`. */
  key: string;
  /** Its name in calls, such as `math`. */
  name: string;
  fullName: string;
  description?: string;
  methods: MethodManifest[];
  topics: TopicManifest[];
}

export interface Manifest {
  manifestVersion: typeof MANIFEST_VERSION;
  name: string;
  version?: string;
  description?: string;
  separator: string;
  unknownParams: 'reject' | 'strip' | 'keep';
  securitySchemes?: Record<string, SecurityScheme>;
  routeErrors?: RouteErrorsManifest;
  topics: TopicManifest[];
  translations?: Translations;
}
