/** A place in a log, and the id that stands for it. */

export interface Place {
  /** Tells a log from any other, and from an earlier one of the same name. */
  readonly epoch: string;
  /** The number of the last message before this place. */
  readonly sequence: number;
  /** A random mark of that message, if known. A broker that has lost its last writes uses their numbers again. */
  readonly stamp: string;
}

const ID = /^([0-9a-f]{16})-(0|[1-9]\d{0,14})(?:-([0-9a-z]{1,16}))?$/;

export const idOf = ({ epoch, sequence, stamp }: Place): string =>
  `${epoch}-${sequence}${stamp && `-${stamp}`}`;

/** The place that an id stands for. A caller may send any text. */
export function placeOf(id: string): Place | undefined {
  const [, epoch, sequence, stamp = ''] = ID.exec(id) ?? [];
  return epoch ? { epoch, sequence: Number(sequence), stamp } : undefined;
}
