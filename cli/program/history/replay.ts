/** Runs the steps of a transaction, to undo it or to redo it. */
import type { CallOptions } from '../../../src/core/declare/call.types.js';
import { McBainError } from '../../../src/core/errors/errors.js';
import { RollbackError } from '../../../src/core/errors/faults.js';
import type { Step } from '../../../src/core/undo/undo.types.js';
import type { Endpoint, Invocation } from '../../../src/endpoint/endpoint.types.js';
import type { Claim } from './claim.js';
import type { Placed } from './format.js';
import { FileJournal } from './journal.js';

type StepOptions = Omit<CallOptions, 'context'> &
  Pick<Invocation, 'secrets' | 'journal' | 'isReverting'>;

/** How the steps are called. */
export interface Player {
  readonly endpoint: Endpoint;
  /** The options for the call of each step. */
  readonly options: StepOptions;
  contextFor(step: Step): unknown;
}

function enterFolder(folder: string): void {
  try {
    process.chdir(folder);
  } catch (cause) {
    throw new McBainError(
      `Cannot enter ${folder}, where the change was made. Make that folder again, even empty.`,
      { status: 409, code: 'FolderGone', cause },
    );
  }
}

/** Each step runs in the folder where it was recorded. */
async function run(step: Placed, player: Player, own: StepOptions): Promise<void> {
  const options = { ...player.options, ...own };
  const before = process.cwd();
  const outcome = await player.endpoint.invoke({
    ...options,
    method: step.method,
    input: { format: 'values', params: step.params },
    context: () => player.contextFor(step),
    around(start) {
      options.signal?.throwIfAborted();
      enterFolder(step.cwd);
      return start();
    },
    deliver: () => undefined,
  });
  try {
    process.chdir(before);
  } catch {
    // The step has removed the folder that the user was in.
  }
  if (outcome) throw outcome.error; // the command's own report redacts it
}

async function rollBack(claim: Claim, player: Player, own: StepOptions): Promise<void> {
  for (const step of [...claim.entry.undo].reverse()) {
    await run(step, player, { ...own, isReverting: true });
    claim.strike(step);
  }
}

/** Also takes up an undo that stopped midway, and rolls back any other unfinished work. */
export async function undo(claim: Claim, player: Player): Promise<void> {
  const { entry } = claim;
  if (entry.phase !== 'done' && entry.phase !== 'undoing') return rollBack(claim, player, {});
  const wasWhole = entry.phase === 'done';
  const steps = [...entry.undo].reverse();
  if (wasWhole) claim.enter('undoing');
  try {
    for (const step of steps) {
      const journal = new FileJournal(() => claim, player.endpoint);
      await run(step, player, { journal });
      if (!journal.hasSteps && !player.endpoint.method(step.method).undoable) claim.markFinal();
      claim.strike(step);
    }
  } catch (error) {
    if (wasWhole && entry.undo.size === steps.length && entry.redo.size === 0) claim.enter('done');
    throw error;
  }
  claim.enter('undone');
}

/** It is a transaction like any other: if it fails midway, it is rolled back. */
export async function redo(claim: Claim, player: Player): Promise<void> {
  const journal = new FileJournal(() => claim, player.endpoint);
  claim.enter('redoing');
  try {
    for (const step of [...claim.entry.redo].reverse()) await run(step, player, { journal });
  } catch (error) {
    const revert = (): Promise<void> => rollBack(claim, player, { signal: undefined });
    await revert().catch((failure) => Promise.reject(new RollbackError(error, failure, revert)));
    throw error;
  }
  claim.enter('done');
}
