import type { Environment } from './io.js';

/** The date in SOURCE_DATE_EPOCH, which makes a man page reproducible. */
export function sourceDate({ SOURCE_DATE_EPOCH: epoch = '' }: Environment): Date | undefined {
  return /^\d{1,11}$/.test(epoch) ? new Date(Number(epoch) * 1000) : undefined;
}
