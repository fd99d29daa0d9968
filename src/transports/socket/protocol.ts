/** What the two ends of a socket agree on. docs/socket.md is the reference. */

export const VERSION = 1;

/** A peer that is silent for this many heartbeats in a row is dead. */
const MISSED_BEATS = 2;

/** The close codes of RFC 6455. */
export const NORMAL = 1000;
export const GOING_AWAY = 1001;
export const POLICY_VIOLATION = 1008;
export const TOO_BIG = 1009;

export type Message = Readonly<Record<string, unknown>>;

export const isMessage = (value: unknown): value is Message =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A frame is the JSON of one message, or of a list of them. Returns undefined for anything else. */
export function messagesIn(frame: unknown): Message[] | undefined {
  if (typeof frame !== 'string') return undefined;
  try {
    const parsed: unknown = JSON.parse(frame);
    const list: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
    return list.every(isMessage) ? list : undefined;
  } catch {
    return undefined;
  }
}

/** A character takes up to three bytes in UTF-8, so most texts need not be encoded to tell. */
export const isLongerThan = (text: string, bytes: number): boolean =>
  text.length * 3 > bytes && (text.length > bytes || new TextEncoder().encode(text).length > bytes);

/** Calls `onBeat` at each heartbeat, and `onDead` once the peer has missed too many. */
export class Heartbeat {
  /** Set it to 0 whenever the peer is heard from. Ticks are counted, so a blocked process blames no peer. */
  missed = 0;
  readonly #timer: ReturnType<typeof setInterval>;

  constructor(ms: number, onDead: () => void, onBeat?: () => void) {
    this.#timer = setInterval(() => (this.missed++ < MISSED_BEATS ? onBeat?.() : onDead()), ms);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
