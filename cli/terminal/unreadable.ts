import { BadRequest } from '../../src/core/errors/errors.js';
import { messageOf } from '../../src/core/errors/thrown.js';

/** The error for a file that the user named and that cannot be read. */
export function unreadableFileError(name: string, cause: unknown): BadRequest {
  // Node's message reads `ENOENT: no such file or directory, open '/path'`.
  const reason = messageOf(cause).replace(/^E[A-Z]+: (.*?), \w+.*/s, '$1');
  return new BadRequest(`Cannot read ${name}: ${reason}.`, { cause });
}
