/** A message as a stream holds it: a line of JSON with its channel, token and stamp, and then its text. */
import type { Message } from '../log.types.js';

export interface Stamped extends Message {
  readonly stamp: string;
}

/** What someone else has put in the stream keeps its number, and is for no subscriber. */
const FOREIGN: Stamped = { channel: '', token: undefined, stamp: '', text: '' };

export const toRecord = ({ channel, token, stamp, text }: Stamped): string =>
  `${JSON.stringify([channel, token, stamp])}\n${text}`;

export function fromRecord(record: string): Stamped {
  const end = record.indexOf('\n');
  try {
    const [channel, token, stamp] = JSON.parse(record.slice(0, end));
    const isOurs = [channel, token, stamp].every((part) => typeof part === 'string');
    return isOurs ? { channel, token, stamp, text: record.slice(end + 1) } : FOREIGN;
  } catch {
    return FOREIGN;
  }
}
