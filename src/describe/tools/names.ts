/** The names of MCP tools. Many hosts accept only `[a-zA-Z0-9_-]{1,64}`. */
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';

const MAX_LENGTH = 64;

/** FNV-1a. Hosts save a user's permissions by tool name, so this must never change. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** A name that loses something ends in a hash of the whole, so it does not depend on the other methods. */
function toolName(fullName: string, separator: string): string {
  const joined = fullName.split(separator).join('_');
  if (/^[\w-]+$/.test(joined) && joined.length <= MAX_LENGTH) return joined;
  const plain = joined
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '_');
  // The end is the method's own name, which says the most.
  const short = plain.length > 55 ? `${plain.slice(0, 22)}_${plain.slice(-32)}` : plain;
  return `${short}_${hashOf(fullName)}`;
}

/** It throws if two methods would share a name. */
export function methodsByToolName(manifest: Manifest): Map<string, MethodManifest> {
  const methods = new Map<string, MethodManifest>();
  for (const method of allMethods(manifest)) {
    const name = toolName(method.fullName, manifest.separator);
    const other = methods.get(name);
    if (other)
      throwDefinitionError(
        `Cannot offer ${other.fullName} and ${method.fullName}`,
        `both would be the tool ${name}. Rename one, leave one out with only (--only), or set search (--search).`,
      );
    methods.set(name, method);
  }
  return methods;
}
