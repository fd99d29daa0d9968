import { createHash, hash } from 'node:crypto';
import { DefinitionError, type GuardCall } from '../../index.js';
import { type Packing, pack } from './packing.js';

/** A blob may be a file of any size on disk, so it is read in parts. */
const SLICE_BYTES = 2 ** 20;

const HASHED: Packing = {
  isCanonical: true,
  bytes: (bytes) => hash('sha256', bytes),
  async blob(blob) {
    const sum = createHash('sha256');
    for (let at = 0; at < blob.size; at += SLICE_BYTES)
      sum.update(await blob.slice(at, at + SLICE_BYTES).bytes());
    return sum.digest('hex');
  },
};

/**
 * A hash of a call's parameters. The key is part of it, and a store has only a hash of the key.
 * So whoever reads the store cannot test guesses at a password among the parameters.
 */
export async function fingerprintOf(
  { method, params }: Pick<GuardCall, 'method' | 'params'>,
  key: string,
): Promise<string> {
  try {
    return hash('sha256', await pack([key, params], HASHED));
  } catch (cause) {
    throw new DefinitionError(
      `Method ${method}: idempotent() cannot compare its input, which must be data, bytes or files (${cause}).`,
      { cause },
    );
  }
}
