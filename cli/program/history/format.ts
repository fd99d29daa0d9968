/** The file of one transaction. docs/undo.md describes the format. */
import { McBainError } from '../../../src/core/errors/errors.js';
import type { Step } from '../../../src/core/undo/undo.types.js';
import { pack, unpack } from './values.js';

const JOURNAL_VERSION = 1;

export interface Header {
  readonly time: string;
  /** The method and its parameters, for people. */
  readonly command: string;
  readonly cwd: string;
}

export type Phase = 'doing' | 'done' | 'undoing' | 'undone' | 'redoing';

export interface StoredStep extends Step {
  readonly cwd: string;
}

/** Where a step's line starts in the file. */
export type Placed = StoredStep & { readonly offset: number };

/** A step is struck out by writing over this byte of its line, which a full disk still allows. */
export const OPEN_AT = '{"open":'.length;

/** A transaction, as far as the lines read so far tell. */
export class Entry {
  phase: Phase = 'doing';
  /** The steps that take the changes back, and those that make them again. Each list runs from its end. */
  readonly undo = new Set<Placed>();
  readonly redo = new Set<Placed>();
  isFinal = false;
  /** The bytes of its whole lines. */
  size = 0;
  readonly header: Header;

  constructor(header: Header) {
    this.header = header;
  }

  /** Changes have been made, or taken back, only in part. */
  get isUnfinished(): boolean {
    return this.phase === 'undoing' || (this.phase !== 'done' && this.undo.size > 0);
  }

  /** What `--history` calls it. One that has left no trace has no state. */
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

/** Only a process that was killed leaves half a line, so `mayBeTorn` is for the files of such a one. */
export function readEntry(bytes: Buffer, file: string, mayBeTorn: boolean): Entry | undefined {
  const problem = (what: string): McBainError =>
    new McBainError(`The journal ${file} ${what}`, { code: 'BadJournal' });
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
      // An edit that moved this byte would make striking the step out damage it.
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
