/** A program's `--undo`, `--redo`, `--history` and `--clear-history`, and the recording of its commands. */
import { join } from 'node:path';
import { McBainError } from '../../../src/core/errors/errors.js';
import type { Secrets } from '../../../src/endpoint/secrets/secrets.js';
import type { JsonSchema } from '../../../src/manifest/manifest.types.js';
import { holdsSecret } from '../../../src/manifest/options.js';
import { paramsSchema } from '../../../src/manifest/params-schema.js';
import { ownValue } from '../../../src/manifest/schema-reading.js';
import { stringify } from '../../../src/manifest/values/encode.js';
import { baseFolder } from '../../terminal/folders.js';
import type { Environment } from '../../terminal/io.js';
import type { CliCall } from '../options.types.js';
import type { Program } from '../program.js';
import { History, type Item } from './history.js';
import { FileJournal } from './journal.js';
import { type Player, redo, undo } from './replay.js';

const COMMAND_LENGTH = 200;

const refusal = (message: string): McBainError =>
  new McBainError(message, { status: 409, code: 'NothingToDo' });

function toUndo(items: Item[]): Item {
  const item =
    items.findLast(({ entry }) => entry?.isUnfinished) ??
    items.findLast(({ entry }) => entry?.state === 'done');
  if (item) return item;
  throw refusal('There is nothing to undo.');
}

function toRedo(items: Item[]): Item {
  if (items.some(({ entry }) => entry?.isUnfinished))
    throw refusal('Roll back the unfinished command first, with --undo.');
  const item = items
    .slice(items.findLastIndex(({ entry }) => entry?.state === 'done') + 1)
    .find(({ entry }) => entry?.state === 'undone');
  if (!item) throw refusal('There is nothing to redo.');
  if (item.entry?.isFinal)
    throw refusal(
      `Cannot redo ${item.entry.header.command}: it was undone by a method that is not undoable.`,
    );
  return item;
}

/** The method and its parameters, less those that may hold a secret. */
function describeCall({ method, params }: CliCall, schema: JsonSchema, secrets: Secrets): string {
  const shown = Object.entries(params)
    .filter(([name]) => !holdsSecret(ownValue(schema.properties, name) ?? {}, schema))
    .map(([name, value]) => `${name}=${stringify(value)}`);
  const text = secrets.redact([method, ...shown].join(' '));
  return text.length > COMMAND_LENGTH ? `${text.slice(0, COMMAND_LENGTH)}…` : text;
}

export class Undoer {
  readonly #program: Program;
  readonly #history: History;

  constructor(program: Program, env: Environment) {
    this.#program = program;
    this.#history = new History(
      join(baseFolder(env, 'XDG_STATE_HOME', '.local/state'), program.name ?? '', 'history'),
    );
  }

  /** What to tell the user of work that was left midway. */
  warnings(): string[] {
    const advice = `Before other changes, run ${this.#program.title} --undo to roll it back`;
    try {
      return this.#history
        .unfinished()
        .map(
          ({ entry, file }) =>
            `${entry?.header.command} is unfinished. ${advice}, or delete ${file} to keep things as they are.`,
        );
    } catch {
      return []; // a journal that cannot be read is reported by what needs it
    }
  }

  /** `callOf` is asked when the first step is recorded. */
  journalFor(callOf: () => CliCall, secrets: Secrets): FileJournal {
    const { endpoint } = this.#program;
    const cwd = process.cwd();
    const begin = (): ReturnType<History['begin']> => {
      const call = callOf();
      const command = describeCall(call, paramsSchema(endpoint.method(call.method)), secrets);
      return this.#history.begin({ time: new Date().toISOString(), command, cwd });
    };
    return new FileJournal(begin, endpoint, secrets);
  }

  /** What a failed command could not roll back stays as unfinished. */
  finish({ claim }: FileJournal, hasSucceeded: boolean): void {
    try {
      if (!hasSucceeded || claim?.entry.state !== 'unfinished') return;
      this.#history.prune();
      claim.enter('done');
    } finally {
      claim?.release();
    }
  }

  /** Newest first. */
  list(): object[] {
    return this.#history
      .read()
      .reverse()
      .flatMap(({ entry }) =>
        entry?.state
          ? {
              time: entry.header.time,
              state: entry.state,
              folder: entry.header.cwd,
              command: entry.header.command,
            }
          : [],
      );
  }

  clear(): void {
    this.#history.remove((finished) => finished);
  }

  /** The calls that `replay` would make. */
  preview(direction: 'undo' | 'redo'): object[] {
    const { entry } = (direction === 'undo' ? toUndo : toRedo)(this.#history.read());
    return [...(entry?.[direction] ?? [])]
      .reverse()
      .map(({ method, params, cwd }) => ({ method, params: stringify(params), folder: cwd }));
  }

  async replay(direction: 'undo' | 'redo', player: Player, signal: AbortSignal): Promise<string> {
    const claim = await this.#history.take(direction === 'undo' ? toUndo : toRedo, signal);
    try {
      await player.endpoint.open(); // a failing setup must leave the entry as it is
      await (direction === 'undo' ? undo : redo)(claim, player);
    } finally {
      claim.release();
    }
    return `${direction === 'undo' ? 'Undid' : 'Redid'} ${claim.entry.header.command}`;
  }
}
