import type { ParamOptions } from '../core/declare/method.types.js';
import { isName } from '../core/declare/names.js';
import { compact, unlessEmpty } from './compact.js';
import type { JsonSchema, OptionsManifest } from './manifest.types.js';
import { anywhere } from './schema-reading.js';

/**
 * Keeps only valid options, since `v.metadata()` may use the same keys for something else, such as
 * `source: 'database'`.
 */
export function optionsManifest({
  secret,
  position,
  greedy,
  aliases,
  source,
  group,
  hidden,
  deprecated,
  complete,
}: ParamOptions): OptionsManifest {
  const areNames =
    Array.isArray(aliases) && aliases.every((alias) => typeof alias === 'string' && isName(alias));
  return compact({
    secret: secret ? (true as const) : undefined,
    position: Number.isInteger(position) ? position : undefined,
    greedy: greedy === true || undefined,
    aliases: areNames ? unlessEmpty(aliases) : undefined,
    source: source === 'stdin' || source === 'file' ? source : undefined,
    group: (typeof group === 'string' && group.trim()) || undefined,
    hidden: hidden === true || undefined,
    deprecated: typeof deprecated === 'string' ? deprecated : undefined,
    completes: typeof complete === 'function' || undefined,
  });
}

/** `root` holds the `$defs`. A reference that cannot be followed may hide a secret, so it counts as one. */
export function declaresSecret(schema: JsonSchema, root = schema): boolean {
  const mayBeSecret = (part: JsonSchema): unknown =>
    part['x-options']?.secret || (part.$ref?.startsWith('#/$defs/') && !root.$defs);
  return anywhere(schema, mayBeSecret, root);
}

/** Whether a value must be kept out of messages: it has a declared secret, or its spec is unreadable. */
export function holdsSecret(schema: JsonSchema, root = schema): boolean {
  const isUnreadable = (part: JsonSchema): unknown => part['x-options']?.unreadable;
  return declaresSecret(schema, root) || anywhere(schema, isUnreadable, root);
}
