/** The manifest types of 0.1.0, frozen: never edit them to make a test pass. */
export type Json =
  | string
  | number
  | boolean
  | null
  | Json[]
  | {
      [key: string]: Json;
    };
export interface ExtraRule {
  rule: string;
  text: string;
  transforms?: true;
  fingerprint?: string;
}
export interface OptionsManifest {
  secret?: true;
  position?: number;
  greedy?: true;
  aliases?: string[];
  source?: 'stdin' | 'file';
  completes?: true;
}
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
  'x-type'?: string;
  'x-rules'?: ExtraRule[];
  'x-default'?: 'computed' | 'secret';
  'x-nullish'?: true;
  'x-options'?: OptionsManifest;
  'x-then'?: JsonSchema[];
  'x-table'?: {
    columns: string[];
    primaryKey?: string[];
  };
  'x-filesystem'?: 'path' | 'folder' | 'modules';
  'x-unsafe-code'?: true;
}
export interface ParamManifest extends OptionsManifest {
  name: string;
  required: boolean;
  description?: string;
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
  noResult?: true;
  error?: {
    code?: string;
    status?: number;
    rejects?: Json;
    data?: Json;
  };
  test?: false;
}
export interface MethodManifest {
  name: string;
  fullName: string;
  description?: string;
  async: boolean;
  params: ParamManifest[];
  signatures?: SignatureManifest[];
  relations?: RelationManifest[];
  checks?: ExtraRule[];
  returns?: JsonSchema;
  stream?: true;
  errors?: ErrorManifest[];
  middleware?: number;
  readonly?: true;
  dryRun?: true;
  undoable?: true;
  deprecated?: string;
  format?: string;
  examples?: ExampleManifest[];
  tags?: string[];
  meta?: Record<string, Json>;
}
export interface TopicManifest {
  key: string;
  name: string;
  fullName: string;
  description?: string;
  methods: MethodManifest[];
  topics: TopicManifest[];
}
export interface Manifest {
  manifestVersion: 1;
  name: string;
  version?: string;
  description?: string;
  separator: string;
  unknownParams: 'reject' | 'strip' | 'keep';
  topics: TopicManifest[];
}
