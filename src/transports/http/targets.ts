/** The methods that a server offers, by path. */
import { missingMethod } from '../../core/dispatch/missing.js';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { NotFound } from '../../core/errors/errors.js';
import { allMethods } from '../../manifest/lookup.js';
import type { JsonSchema, Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { paramsOf, paramsSchema } from '../../manifest/params-schema.js';
import { anywhere } from '../../manifest/schema-reading.js';

export interface Target {
  readonly method: MethodManifest;
  readonly schema: JsonSchema;
  /** Some parameter has a type that JSON lacks. */
  readonly needsDecoding: boolean;
}

/** Refuses an API that would hand callers this machine. */
export function checkExposure(manifest: Manifest, allowsFilesystem: boolean): void {
  for (const method of allMethods(manifest)) {
    for (const { name, schema } of paramsOf(method)) {
      const where = `Cannot serve ${method.fullName}`;
      if (anywhere(schema, (part) => part['x-unsafe-code']))
        throwDefinitionError(
          where,
          `its parameter ${name} is unsafeCode(), which would let callers run any code.`,
        );
      if (!allowsFilesystem && anywhere(schema, (part) => part['x-filesystem'])) {
        throwDefinitionError(
          where,
          `its parameter ${name} names this machine's files. If callers may reach them, set allowFilesystem (--allow-filesystem).`,
        );
      }
    }
  }
}

/** A method has one spelling, so that a proxy's rule for `/admin/` is not passed by `/%61dmin/`. */
function readable(path: string): string {
  try {
    return path.replace(/(%24|%[89a-f][\da-f])+/gi, decodeURIComponent);
  } catch {
    return path;
  }
}

function missing(manifest: Manifest, path: string, isCall: boolean): Error {
  const { separator } = manifest;
  const parts = path.split('/').slice(1);
  if (
    parts.some((part) => part.includes(separator)) ||
    ((parts.length < 2 || parts.includes('')) && !isCall)
  ) {
    return new NotFound(`Nothing is at ${path}. The path of a method is /topic/method.`);
  }
  return missingMethod(
    manifest,
    ({ methods }) => methods.map(({ name }) => name),
    parts.join(separator),
  );
}

/** The function that it gives throws for a path that is no method's. */
export function targetFinder(manifest: Manifest): (path: string, isCall: boolean) => Target {
  const targets = new Map<string, Target>();
  for (const method of allMethods(manifest)) {
    const schema = paramsSchema(method);
    const needsDecoding = anywhere(schema, (part) => part['x-type']);
    targets.set(`/${method.fullName.split(manifest.separator).join('/')}`, {
      method,
      schema,
      needsDecoding,
    });
  }
  return (path, isCall) => {
    const target = targets.get(path) ?? targets.get(readable(path));
    if (target) return target;
    throw missing(manifest, readable(path), isCall);
  };
}
