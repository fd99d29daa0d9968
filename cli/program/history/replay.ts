/** Runs the steps of a transaction, to undo it or to redo it. */
import type { CallOptions } from '../../../src/core/declare/call.types.js';
import { McBainError, RollbackError } from '../../../src/core/errors/errors.js';
import type { Step } from '../../../src/core/undo/undo.types.js';
import type { Endpoint } from '../../../src/endpoint/endpoint.types.js';
import type { Claim } from './claim.js';
import type { Placed } from './format.js';
import { FileJournal } from './journal.js';

export interface Player {
  readonly endpoint: Endpoint;
  /** The options for the call of a step. */
  optionsFor(step: Step): Promise<CallOptions>;
}

/** Each step runs in the folder where it was recorded. */
async function run(
  step: Placed,
  { endpoint, optionsFor }: Player,
  own: CallOptions,
): Promise<void> {
  const options = { ...(await optionsFor(step)), ...own };
  options.signal?.throwIfAborted();
  const before = process.cwd();
  try {
    process.chdir(step.cwd);
  } catch (cause) {
    throw new McBainError(
      `Cannot enter ${step.cwd}, where the change was made. Make that folder again, even empty.`,
      {
        status: 409,
        code: 'FolderGone',
        cause,
      },
    );
  }
  try {
    await endpoint.call(step.method, step.params, options);
  } finally {
    try {
      process.chdir(before);
    } catch {
      // The step has removed the folder that the user was in.
    }
  }
}

async function rollBack(claim: Claim, player: Player, own: CallOptions): Promise<void> {
  for (const step of [...claim.entry.undo].reverse()) {
    await run(step, player, { ...own, '~reverting': true });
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
      await run(step, player, { '~journal': journal });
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
    for (const step of [...claim.entry.redo].reverse())
      await run(step, player, { '~journal': journal });
  } catch (error) {
    const revert = (): Promise<void> => rollBack(claim, player, { signal: undefined });
    await revert().catch((failure) => Promise.reject(new RollbackError(error, failure, revert)));
    throw error;
  }
  claim.enter('done');
}
