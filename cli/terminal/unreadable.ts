import { BadRequest } from '../../src/core/errors/errors.js';

/** The error for a file that the user named and the system will not give. */
export function unreadable(name: string, cause: unknown): BadRequest {
  // Node's message reads `ENOENT: no such file or directory, open '/path'`.
  const reason = String(Object(cause).message).replace(/^E[A-Z]+: (.*?), \w+.*/s, '$1');
  return new BadRequest(`Cannot read ${name}: ${reason}.`, { cause });
}
