/**
 * The folder of a program's transactions, one file for each. An atomic rename serves as the file
 * lock, so processes that record at the same time never wait for each other.
 */

import {
  chmodSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { McBainError } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { unreadableFileError } from '../../terminal/unreadable.js';
import { Claim, fileOf, journalWriteError, UNFINISHED } from './claim.js';
import { Entry, type Header, readEntry } from './format.js';
import { isRunning, thisProcess } from './owner.js';

/** How many finished transactions are kept. */
const MAX_ENTRIES = 100;
/** How long to wait for other processes to release their file locks. */
const LOCK_TIMEOUT_MS = 10_000;

const NAME = /^(\d+)-([a-z\d]+)(?:\.([a-z\d-]+))?\.jsonl$/;

interface Listed {
  readonly number: number;
  readonly stem: string;
  readonly file: string;
  readonly holder: string | undefined;
  /** A running process holds its file lock. */
  readonly isBusy: boolean;
}

export interface Item extends Listed {
  readonly entry: Entry | undefined;
}

const isMissingFile = (error: unknown): boolean => hasCode(error, 'ENOENT');
const wasLocked = ({ holder }: Listed): boolean => holder !== undefined && holder !== UNFINISHED;

function fsyncFolder(folder: string): void {
  if (process.platform === 'win32') return; // Windows cannot open a folder
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export class History {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Oldest first. */
  #list(): Listed[] {
    let names: string[];
    try {
      names = readdirSync(this.#folder).sort();
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTDIR')) return [];
      throw unreadableFileError(this.#folder, error);
    }
    return names
      .flatMap((name) => {
        const [, number, tag, holder] = NAME.exec(name) ?? [];
        const [stem, file] = [join(this.#folder, `${number}-${tag}`), join(this.#folder, name)];
        return number
          ? {
              number: Number(number),
              stem,
              file,
              holder,
              isBusy: holder !== undefined && isRunning(holder),
            }
          : [];
      })
      .sort((left, right) => left.number - right.number);
  }

  /** Reads the transactions, oldest first. Throws if a file is corrupt or has a newer format. */
  read(isWanted: (listed: Listed) => boolean = () => true): Item[] {
    for (;;) {
      try {
        return (
          this.#list()
            .filter(isWanted)
            // A locked file may be half written, so it is not read.
            .map((listed) => ({
              ...listed,
              entry: listed.isBusy
                ? undefined
                : readEntry(readFileSync(listed.file), listed.file, wasLocked(listed)),
            }))
        );
      } catch (error) {
        if (!isMissingFile(error)) throw error; // another process has just renamed one
      }
    }
  }

  unfinished(): Item[] {
    return this.read(({ holder }) => holder !== undefined).filter(
      ({ entry }) => entry?.isUnfinished,
    );
  }

  begin(header: Header): Claim {
    const number = (this.read().at(-1)?.number ?? 0) + 1;
    const stem = join(
      this.#folder,
      `${String(number).padStart(6, '0')}-${Math.random().toString(36).slice(2, 10)}`,
    );
    const file = fileOf(stem, thisProcess());
    try {
      const made = mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      chmodSync(this.#folder, 0o700);
      writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
      fsyncFolder(this.#folder);
      for (
        let folder = this.#folder;
        made && folder.length >= made.length;
        folder = dirname(folder)
      )
        fsyncFolder(dirname(folder));
      return new Claim(stem, file, new Entry(header));
    } catch (cause) {
      throw journalWriteError(file, cause);
    }
  }

  /**
   * Locks a transaction. Returns undefined if another process won the race, or has changed it
   * since it was read.
   */
  #claim({ stem, file, entry, ...listed }: Item): Claim | undefined {
    const own = fileOf(stem, thisProcess());
    try {
      renameSync(file, own);
    } catch (error) {
      if (isMissingFile(error)) return undefined;
      throw journalWriteError(file, error);
    }
    const current = readEntry(readFileSync(own), file, wasLocked({ stem, file, ...listed }));
    if (!current) rmSync(own);
    const claim = current && new Claim(stem, own, current);
    if (current?.size === entry?.size) return claim;
    claim?.release();
    return undefined;
  }

  /** Waits until no other process holds a lock, then locks the transaction that `pick` chooses. */
  async take(pick: (items: Item[]) => Item, signal: AbortSignal | undefined): Promise<Claim> {
    for (const deadline = Date.now() + LOCK_TIMEOUT_MS; ; ) {
      const items = this.read();
      const busy = items.find(({ isBusy }) => isBusy);
      const chosen = busy ? undefined : pick(items);
      const claim = chosen && this.#claim(chosen);
      const others = (all: Item[]): string =>
        all
          .map(({ stem, file, entry }) => (stem === chosen?.stem ? '' : `${file} ${entry?.size}`))
          .join();
      if (claim && others(this.read()) === others(items)) return claim;
      claim?.release();
      if (busy && Date.now() > deadline) {
        throw new McBainError(
          `Process ${Number.parseInt(busy.holder ?? '', 10)} is still making changes. Try again when it has ended.`,
          { status: 409, code: 'Busy' },
        );
      }
      await new Promise((resolve) => setTimeout(resolve, 10 + 50 * Math.random()));
      signal?.throwIfAborted();
    }
  }

  /** Deletes the finished transactions that `pick` chooses, and any that left no changes. */
  remove(pick: (finished: Item[]) => Item[]): void {
    const idle = this.read().filter(({ isBusy, entry }) => !isBusy && !entry?.isUnfinished);
    const chosen = [
      ...idle.filter(({ entry }) => !entry?.state),
      ...pick(idle.filter(({ entry }) => entry?.state)),
    ];
    for (const item of chosen) this.#claim(item)?.release(false);
  }

  /** Ends the redo chain, and makes room for one more transaction. */
  prune(): void {
    this.remove((finished) => {
      const kept = finished.filter(({ entry }) => entry?.state === 'done').slice(1 - MAX_ENTRIES);
      return finished.filter((item) => !kept.includes(item));
    });
  }
}
