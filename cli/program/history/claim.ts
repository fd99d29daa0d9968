import {
  closeSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { McBainError } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import {
  type Entry,
  FINAL_LINE,
  headerLine,
  OPEN_AT,
  type Phase,
  type Placed,
  phaseLine,
  type StoredStep,
  stepLine,
} from './format.js';

export const UNFINISHED = 'unfinished';

/** The path of a transaction's file. `holder` is the process that has locked it, or `unfinished`. */
export function fileOf(stem: string, holder: string | undefined): string {
  return `${stem}${holder ? `.${holder}` : ''}.jsonl`;
}

export function journalWriteError(file: string, cause: unknown): McBainError {
  return new McBainError(`Cannot write the journal ${file}: ${messageOf(cause)}`, {
    code: 'BadJournal',
    cause,
  });
}

const held = new Set<string>();

/** Whether a command that runs in this process has locked the file. */
export const isHeldHere = (file: string): boolean => held.has(file);

/** An exclusive file lock on one transaction's write-ahead log. Each write is fsynced before it returns. */
export class Claim {
  readonly entry: Entry;
  readonly #stem: string;
  readonly #file: string;
  #descriptor: number | undefined;

  constructor(stem: string, file: string, entry: Entry) {
    this.entry = entry;
    this.#stem = stem;
    this.#file = file;
    this.#descriptor = openSync(file, 'r+');
    ftruncateSync(this.#descriptor, entry.size);
    held.add(file);
  }

  #write(text: string, position: number): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new Error('the command has ended');
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length;)
      done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    fsyncSync(descriptor);
  }

  #append(line: string): void {
    try {
      this.#write(line, this.entry.size);
      this.entry.size += Buffer.byteLength(line);
    } catch (cause) {
      if (this.#descriptor !== undefined) ftruncateSync(this.#descriptor, this.entry.size);
      throw journalWriteError(this.#file, cause);
    }
  }

  add(step: StoredStep): Placed {
    const line = stepLine(step);
    if (this.entry.size === 0) this.#append(headerLine(this.entry.header));
    const placed = { ...step, offset: this.entry.size };
    this.#append(line);
    this.entry.add(placed);
    return placed;
  }

  /** Marks a step as spent, so that it is not run again after a crash. */
  strike(step: Placed): void {
    try {
      this.#write('0', step.offset + OPEN_AT);
    } catch {
      // Finishing the rollback matters more than recording its progress.
    }
    this.entry.undo.delete(step);
    this.entry.redo.delete(step);
  }

  enter(phase: Phase): void {
    this.#append(phaseLine(phase));
    this.entry.enter(phase);
  }

  /** Records that a step was undone by a call that cannot be redone. */
  markFinal(): void {
    if (!this.entry.isFinal) this.#append(FINAL_LINE);
    this.entry.isFinal = true;
  }

  /** Releases the file lock, or deletes the file if it is not to be kept. */
  release(isKept = this.entry.state !== undefined): void {
    if (this.#descriptor === undefined) return;
    closeSync(this.#descriptor);
    this.#descriptor = undefined;
    held.delete(this.#file);
    try {
      if (isKept)
        renameSync(
          this.#file,
          fileOf(this.#stem, this.entry.isUnfinished ? UNFINISHED : undefined),
        );
      else rmSync(this.#file, { force: true });
    } catch (cause) {
      throw journalWriteError(this.#file, cause);
    }
  }
}
