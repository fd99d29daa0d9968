/**
 * The folder of a program's transactions, one file for each. An atomic rename serves as the file
 * lock, so processes that record at the same time never wait for each other.
 */

import { chmodSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { McBainError } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { unreadableFileError } from '../../terminal/unreadable.js';
import { Claim, fileOf, isHeldHere, journalWriteError, UNFINISHED } from './claim.js';
import { badJournal, fsyncFolder, makeFolder, readJournal } from './files.js';
import { Entry, type Header, readEntry } from './format.js';
import { isRunning, isWorthWaitingFor, thisProcess } from './owner.js';

/** How many finished transactions are kept. */
const MAX_ENTRIES = 100;
/** How long to wait for other processes to release their file locks. */
const LOCK_TIMEOUT_MS = 10_000;
/** How long to go on listing a folder whose files vanish before they are read. */
const REREAD_TIMEOUT_MS = 3000;
/** Far more than pruning leaves. Each command that records a step reads them all. */
const MAX_FILES = 10_000;

const NAME = /^(\d+)-([a-z\d]+)(?:\.([a-z\d-]+))?\.jsonl$/;

interface Listed {
  readonly number: bigint;
  readonly stem: string;
  readonly file: string;
  readonly holder: string | undefined;
  /** A running process holds its file lock. */
  readonly isBusy: boolean;
}

export interface Item extends Listed {
  readonly entry: Entry | undefined;
}

const wasLocked = ({ holder }: Listed): boolean => holder !== undefined && holder !== UNFINISHED;

const keepsChanging = (file: string): McBainError =>
  badJournal(file, 'keeps changing or vanishing. Try again when nothing else uses its folder.');

function busyError({ holder = '', file }: Listed): McBainError {
  return new McBainError(
    `Process ${Number.parseInt(holder, 10)} is still making changes. Try again when it has ended. If it is not this program, rename ${file} to end in .${UNFINISHED}.jsonl in place of .${holder}.jsonl.`,
    { status: 409, code: 'Busy' },
  );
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
      names = readdirSync(this.#folder).filter((name) => NAME.test(name));
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTDIR')) return [];
      throw unreadableFileError(this.#folder, error);
    }
    if (names.length > MAX_FILES) {
      throw new McBainError(
        `${this.#folder} holds ${names.length} journals, and the limit is ${MAX_FILES}. Move the oldest away, from ${names[0]} on.`,
        { code: 'BadJournal' },
      );
    }
    return names
      .sort()
      .flatMap((name) => {
        const [, number, tag, holder] = NAME.exec(name) ?? [];
        const [stem, file] = [join(this.#folder, `${number}-${tag}`), join(this.#folder, name)];
        return number
          ? {
              number: BigInt(number),
              stem,
              file,
              holder,
              isBusy: holder !== undefined && isRunning(holder),
            }
          : [];
      })
      .sort((left, right) => Number(left.number - right.number));
  }

  /** Reads the transactions, oldest first. Throws if a file is corrupt or has a newer format. */
  read(isWanted: (listed: Listed) => boolean = () => true): Item[] {
    for (const deadline = Date.now() + REREAD_TIMEOUT_MS; ;) {
      const items: Item[] = [];
      const vanished = this.#list()
        .filter(isWanted)
        .find((listed) => {
          // A locked file may be half written, so it is not read.
          const bytes = listed.isBusy ? undefined : readJournal(listed.file);
          items.push({
            ...listed,
            entry: bytes && readEntry(bytes, listed.file, wasLocked(listed)),
          });
          return !listed.isBusy && !bytes;
        });
      if (!vanished) return items;
      if (Date.now() > deadline) throw keepsChanging(vanished.file);
    }
  }

  unfinished(): Item[] {
    return this.read(({ holder }) => holder !== undefined).filter(
      ({ entry }) => entry?.isUnfinished,
    );
  }

  begin(header: Header): Claim {
    const number = (this.read().at(-1)?.number ?? 0n) + 1n;
    const stem = join(
      this.#folder,
      `${String(number).padStart(6, '0')}-${Math.random().toString(36).slice(2, 10)}`,
    );
    const file = fileOf(stem, thisProcess());
    try {
      makeFolder(this.#folder);
      chmodSync(this.#folder, 0o700);
      writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
      fsyncFolder(this.#folder);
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
      if (hasCode(error, 'ENOENT')) return undefined;
      throw journalWriteError(file, error);
    }
    let claim: Claim | undefined;
    try {
      const bytes = readJournal(own);
      const current = bytes && readEntry(bytes, file, wasLocked({ stem, file, ...listed }));
      if (!current) rmSync(own, { force: true });
      claim = current && new Claim(stem, own, current);
    } catch (error) {
      renameSync(own, file); // a file that cannot be used is left as it was
      throw error instanceof McBainError ? error : journalWriteError(file, error);
    }
    if (claim?.entry.size === entry?.size) return claim;
    claim?.release();
    return undefined;
  }

  /** Waits until no other process holds a lock, then locks the transaction that `pick` chooses. */
  async take(pick: (items: Item[]) => Item, signal: AbortSignal | undefined): Promise<Claim> {
    for (const deadline = Date.now() + LOCK_TIMEOUT_MS; ;) {
      const items = this.read();
      const busy = items.find(({ isBusy }) => isBusy);
      const stuck = items.find(
        ({ isBusy, holder = '', file }) =>
          isBusy && !isHeldHere(file) && !isWorthWaitingFor(holder),
      );
      if (stuck) throw busyError(stuck);
      const chosen = busy ? undefined : pick(items);
      const claim = chosen && this.#claim(chosen);
      const others = (all: Item[]): string =>
        all
          .map(({ stem, file, entry }) => (stem === chosen?.stem ? '' : `${file} ${entry?.size}`))
          .join();
      let isUnchanged = false;
      try {
        isUnchanged = claim !== undefined && others(this.read()) === others(items);
      } finally {
        if (!isUnchanged) claim?.release();
      }
      if (claim && isUnchanged) return claim;
      if (Date.now() > deadline)
        throw busy ? busyError(busy) : keepsChanging(chosen?.file ?? this.#folder);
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
