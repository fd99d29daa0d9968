/** File operations for a history folder, in which any name may turn out to be anything. */

import {
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { McBainError } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { unreadableFileError } from '../../terminal/unreadable.js';

export const badJournal = (file: string, what: string): McBainError =>
  new McBainError(`The journal ${file} ${what}`, { code: 'BadJournal' });

/** Returns undefined if the file is gone, as when another process has just renamed it. */
export function readJournal(file: string): Buffer | undefined {
  try {
    // Opening a FIFO would block, and a device may never end.
    if (statSync(file).isFile()) {
      const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
      try {
        return readFileSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (cause) {
    if (!hasCode(cause, 'ENOENT')) {
      const { message } = unreadableFileError(`the journal ${file}`, cause);
      throw new McBainError(`${message} Repair it, or move it away.`, {
        code: 'BadJournal',
        cause,
      });
    }
    if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
    throw badJournal(file, 'is a link to nothing. Move it away.');
  }
  throw badJournal(file, 'is not a regular file. Move it away.');
}

export function fsyncFolder(folder: string): void {
  if (process.platform === 'win32') return; // Windows cannot open a folder
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes it durable, with its parents. Node's `recursive` never returns on a file system such as /proc. */
export function makeFolder(folder: string): void {
  const parent = dirname(folder);
  if (existsSync(folder) || parent === folder) return;
  makeFolder(parent);
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throw error;
  }
  fsyncFolder(parent);
}
