/** The write-ahead log of one transaction, as JSON Lines. docs/undo.md describes the format. */
import type { McBainError } from '../../../src/core/errors/errors.js';
import type { Step } from '../../../src/core/undo/undo.types.js';
import { badJournal } from './files.js';
import { pack, unpack } from './values.js';

const JOURNAL_VERSION = 1;

export interface Header {
  readonly time: string;
  /** The method and its parameters, for display only. */
  readonly command: string;
  readonly cwd: string;
}

export type Phase = 'doing' | 'done' | 'undoing' | 'undone' | 'redoing';

export interface StoredStep extends Step {
  readonly cwd: string;
}

/** A step, with the byte offset of its line in the file. */
export type Placed = StoredStep & { readonly offset: number };

/**
 * A step is marked as spent by overwriting this byte of its line in place, which works even on a
 * full disk.
 */
export const OPEN_AT = '{"open":'.length;

/** The state of a transaction, rebuilt by replaying the lines of its log. */
export class Entry {
  phase: Phase = 'doing';
  /** The undo steps and the redo steps. Each list runs last step first. */
  readonly undo = new Set<Placed>();
  readonly redo = new Set<Placed>();
  isFinal = false;
  /** The size in bytes of its complete lines. */
  size = 0;
  readonly header: Header;

  constructor(header: Header) {
    this.header = header;
  }

  /** Whether its changes are only partly applied, or partly undone. */
  get isUnfinished(): boolean {
    return this.phase === 'undoing' || (this.phase !== 'done' && this.undo.size > 0);
  }

  /** The state that `--history` shows. Undefined if the transaction left no changes. */
  get state(): 'done' | 'undone' | 'unfinished' | undefined {
    if (this.isUnfinished) return 'unfinished';
    return this.phase === 'doing' ? undefined : this.phase === 'done' ? 'done' : 'undone';
  }

  add(step: Placed): void {
    (this.phase === 'undoing' ? this.redo : this.undo).add(step);
  }

  enter(phase: Phase): void {
    this.phase = phase;
    if (phase !== 'done') return;
    this.redo.clear();
    this.isFinal = false;
  }
}

const lineOf = (fields: object): string => `${JSON.stringify(fields)}\n`;

export const headerLine = (header: Header): string =>
  lineOf({ journalVersion: JOURNAL_VERSION, ...header });
export const phaseLine = (phase: Phase): string => lineOf({ phase });
export const FINAL_LINE = lineOf({ final: true });
export const stepLine = ({ method, params, cwd }: StoredStep): string =>
  lineOf({ open: 1, method, params: pack(params), cwd });

const PHASES: readonly unknown[] = ['done', 'undoing', 'undone', 'redoing'];
const areTexts = (...values: unknown[]): boolean =>
  values.every((value) => typeof value === 'string');

function readLine(entry: Entry | undefined, fields: Record<string, never>, offset: number): Entry {
  const {
    journalVersion,
    time = '',
    command = '',
    cwd,
    open,
    method,
    params,
    phase,
    final,
  } = fields;
  if (!entry && journalVersion === JOURNAL_VERSION && areTexts(time, command, cwd))
    return new Entry({ time, command, cwd: String(cwd) });
  if (!entry) throw new Error('no header');
  if (phase && PHASES.includes(phase)) entry.enter(phase);
  else if (final) entry.isFinal = true;
  else if (open === 1 && areTexts(method, cwd))
    entry.add({ method: String(method), params: unpack(params), cwd: String(cwd), offset });
  else if (open !== 0) throw new Error('unknown line');
  return entry;
}

/**
 * Parses a log. `mayBeTorn` allows a torn write (an incomplete last line), which only a killed
 * process leaves.
 */
export function readEntry(bytes: Buffer, file: string, mayBeTorn: boolean): Entry | undefined {
  const problem = (what: string): McBainError => badJournal(file, what);
  const damaged = (line: number): McBainError =>
    problem(`is damaged at line ${line}. It is left as it is; repair it, or move it away.`);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let entry: Entry | undefined;
  let [offset, number] = [0, 1];
  for (let end = bytes.indexOf('\n'); end >= 0; end = bytes.indexOf('\n', offset), number++) {
    let version: unknown;
    try {
      const fields = JSON.parse(decoder.decode(bytes.subarray(offset, end)));
      version = fields.journalVersion;
      // If an edit has moved this byte, marking the step as spent would corrupt the line.
      if (
        fields.open === 1 &&
        bytes.toString('latin1', offset, offset + OPEN_AT + 1) !== '{"open":1'
      )
        throw new Error('moved');
      entry = readLine(entry, fields, offset);
    } catch {
      throw Number(version) > JOURNAL_VERSION
        ? problem(
            `has format ${version}, which is newer than this program reads (${JOURNAL_VERSION}). Upgrade the program.`,
          )
        : damaged(number);
    }
    offset = end + 1;
    entry.size = offset;
  }
  if (!mayBeTorn && (!entry || offset < bytes.length)) throw damaged(number);
  return entry;
}
