/**
 * The folder of a program's transactions, one file for each. A process takes a file by renaming it,
 * which only one can do, so processes that record at the same time never wait for each other.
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
import { unreadable } from '../../terminal/unreadable.js';
import { Claim, fileOf, UNFINISHED, unwritable } from './claim.js';
import { Entry, type Header, readEntry } from './format.js';
import { isRunning, thisProcess } from './owner.js';

/** The finished transactions that are kept. */
const MAX_ENTRIES = 100;
/** How long to wait for another process to finish with the history. */
const WAIT_MS = 10_000;

const NAME = /^(\d+)-([a-z\d]+)(?:\.([a-z\d-]+))?\.jsonl$/;

interface Listed {
  readonly number: number;
  readonly stem: string;
  readonly file: string;
  readonly holder: string | undefined;
  /** A running process holds it. */
  readonly isBusy: boolean;
}

export interface Item extends Listed {
  readonly entry: Entry | undefined;
}

const isGone = (error: unknown): boolean => Object(error).code === 'ENOENT';
const wasHeld = ({ holder }: Listed): boolean => holder !== undefined && holder !== UNFINISHED;

function syncFolder(folder: string): void {
  if (process.platform === 'win32') return; // it cannot open a folder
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
      if (isGone(error) || Object(error).code === 'ENOTDIR') return [];
      throw unreadable(this.#folder, error);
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

  /** Throws for a file that is damaged or too new. */
  read(isWanted: (listed: Listed) => boolean = () => true): Item[] {
    for (;;) {
      try {
        return (
          this.#list()
            .filter(isWanted)
            // A file that is being written may be caught in any state.
            .map((listed) => ({
              ...listed,
              entry: listed.isBusy
                ? undefined
                : readEntry(readFileSync(listed.file), listed.file, wasHeld(listed)),
            }))
        );
      } catch (error) {
        if (!isGone(error)) throw error; // another process has just renamed one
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
      syncFolder(this.#folder);
      for (
        let folder = this.#folder;
        made && folder.length >= made.length;
        folder = dirname(folder)
      )
        syncFolder(dirname(folder));
      return new Claim(stem, file, new Entry(header));
    } catch (cause) {
      throw unwritable(file, cause);
    }
  }

  /** Gives nothing if another process was quicker, or has changed the transaction since it was read. */
  #claim({ stem, file, entry, ...listed }: Item): Claim | undefined {
    const own = fileOf(stem, thisProcess());
    try {
      renameSync(file, own);
    } catch (error) {
      if (isGone(error)) return undefined;
      throw unwritable(file, error);
    }
    const current = readEntry(readFileSync(own), file, wasHeld({ stem, file, ...listed }));
    if (!current) rmSync(own);
    const claim = current && new Claim(stem, own, current);
    if (current?.size === entry?.size) return claim;
    claim?.release();
    return undefined;
  }

  /** Takes the transaction that `pick` chooses, once no other process is at work on any. */
  async take(pick: (items: Item[]) => Item, signal: AbortSignal | undefined): Promise<Claim> {
    for (const deadline = Date.now() + WAIT_MS; ; ) {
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

  /** Removes the finished transactions that `pick` chooses, and any that left no trace. */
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
