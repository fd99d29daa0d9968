/**
 * Finds the calls whose worker has died. Silence does not show that, since a method may keep its
 * process busy. So each worker that could have an overdue call gets a probe. A dead one's is
 * answered by the broker, and a busy one answers later, after all that was sent before the probe.
 */

import type { Pending } from './pending.types.js';

/** In sweeps, since a call was last heard of. */
const OVERDUE = 2;
const LOST = 3;
/** While nothing is known to have failed, a worker that has not yet introduced itself may have it. */
const LOST_WITHOUT_CAUSE = 10;
/** A machine that is cut off keeps its subscriptions for minutes. */
const LOST_WHILE_SILENT = 60;

export class Liveness {
  sweeps = 0;
  /** The workers that have had calls of ours, each with the last sweep whose probe it answered. */
  readonly #answered = new Map<string, number>();
  #lastLoss = Number.NEGATIVE_INFINITY;

  noteWorker(worker: string, probedAt = -1): void {
    this.#answered.set(worker, Math.max(probedAt, this.#answered.get(worker) ?? -1));
  }

  /** A worker has gone, or else the connection to the broker. */
  noteLoss(worker?: string): void {
    if (worker) this.#answered.delete(worker);
    this.#lastLoss = this.sweeps;
  }

  /** Returns the calls to give up on, and the workers to probe. */
  sweep(calls: Iterable<Pending>, isConnected: boolean): { lost: Pending[]; toProbe: Set<string> } {
    const lost: Pending[] = [];
    const toProbe = new Set<string>();
    const silentSince = new Map<number, string[]>();
    this.sweeps++;
    for (const call of calls) {
      const { heard, holder } = call;
      const age = this.sweeps - heard;
      if (age < OVERDUE) continue;
      const isSilent = (worker: string): boolean =>
        (this.#answered.get(worker) ?? Number.POSITIVE_INFINITY) < heard + OVERDUE;
      if (!holder && !silentSince.has(heard))
        silentSince.set(heard, [...this.#answered.keys()].filter(isSilent));
      const silent = holder ? [holder].filter(isSilent) : (silentSince.get(heard) ?? []);
      const hasCause = holder !== undefined || this.#lastLoss >= heard;
      const patience =
        isConnected && silent.length > 0 ? LOST_WHILE_SILENT : hasCause ? LOST : LOST_WITHOUT_CAUSE;
      if (age >= patience) lost.push(call);
      else for (const worker of silent) toProbe.add(worker);
    }
    return { lost, toProbe };
  }
}
