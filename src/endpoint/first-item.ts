import type { EncodedItems } from './endpoint.types.js';

export type Step = Awaited<ReturnType<EncodedItems['next']>>;

/** A reply waits this long for a stream's first item, so that an error in its place is the call's own. */
export const FIRST_ITEM_MS = 500;

/** Resolves to undefined if the item takes longer than that. */
export function within(ms: number, step: Promise<Step>): Promise<Step | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    step.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
