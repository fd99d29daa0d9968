import type { ParamOptions } from '../declare/method.types.js';
import { compact, unlessEmpty } from './compact.js';
import type { JsonSchema, OptionsManifest } from './manifest.types.js';
import { anywhere } from './schema-reading.js';

export function optionsManifest(options: ParamOptions): OptionsManifest {
  return compact({
    secret: options.secret || undefined,
    position: options.position,
    greedy: options.greedy || undefined,
    aliases: unlessEmpty(options.aliases),
    source: options.source,
    completes: options.complete && (true as const),
  });
}

export function holdsSecret(schema: JsonSchema): boolean {
  return anywhere(schema, (part) => part['x-options']?.secret);
}

/** A manifest is published, so it never shows a default that is, or may hold, a secret. */
export function withoutSecretDefault(schema: JsonSchema, isSecret = false): JsonSchema {
  const { default: value, ...rest } = schema;
  const isShown = value === undefined || !(isSecret || holdsSecret(rest));
  return isShown ? schema : { ...rest, 'x-default': 'secret' };
}
