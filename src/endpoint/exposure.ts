/** Which APIs may be exposed to strangers. */

import { throwDefinitionError } from '../core/errors/declaring.js';
import { allMethods } from '../manifest/lookup.js';
import type { Manifest } from '../manifest/manifest.types.js';
import { paramsOf } from '../manifest/params-schema.js';
import { anywhere } from '../manifest/schema-reading.js';
import type { Policy } from './endpoint.types.js';

/** Refuses an API that would allow remote code execution, or let callers probe the file system. */
export function checkExposure(manifest: Manifest, { allowFilesystem }: Policy): void {
  for (const method of allMethods(manifest)) {
    for (const { name, schema } of paramsOf(method)) {
      const where = `Cannot serve ${method.fullName}`;
      if (anywhere(schema, (part) => part['x-unsafe-code']))
        throwDefinitionError(
          where,
          `its parameter ${name} is unsafeCode(), which would let callers run any code.`,
        );
      if (allowFilesystem !== true && anywhere(schema, (part) => part['x-filesystem'])) {
        throwDefinitionError(
          where,
          `its parameter ${name} names this machine's files. If callers may reach them, set allowFilesystem (--allow-filesystem).`,
        );
      }
    }
  }
}
