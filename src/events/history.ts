import { Buffer } from 'node:buffer';
import { Channel, type Reader } from './channel.js';
import type { Limits, Message } from './log.types.js';
import type { Place } from './place.js';

interface Entry extends Place {
  /** A repeat has a number, but no channel. */
  readonly channel: Channel | undefined;
  readonly token: string | undefined;
  readonly text: string;
  readonly bytes: number;
}

/** How many times idle readers are told their place while the history is replaced once. */
const REFRESHES = 4;

export const sizeOf = ({ channel, text }: Message): number =>
  Buffer.byteLength(channel) + Buffer.byteLength(text);

/** The latest messages of a log, without a gap. All the subscribers of a process read this one copy. */
export class History {
  /** The place after the newest message. */
  head: Place = { epoch: '', sequence: 0, stamp: '' };
  /** An idle reader whose last id is before this number should get a newer one. */
  staleBefore = 0;
  /** The place before the oldest message. */
  #tail = this.head;
  readonly #limits: Limits;
  readonly #entries = new Map<number, Entry>();
  readonly #channels = new Map<string, Channel>();
  readonly #tokens = new Set<string | undefined>();
  #bytes = 0;
  /** The share of the history that was replaced since `staleBefore` moved. */
  #turnover = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Goes on from a place that does not follow the head. Every present reader has then lost events. */
  restart(epoch: string, sequence: number): void {
    for (const channel of this.#channels.values()) {
      channel.lostUpTo = Number.POSITIVE_INFINITY;
      channel.wake();
    }
    for (const kept of [this.#channels, this.#entries, this.#tokens]) kept.clear();
    this.head = this.#tail = { epoch, sequence, stamp: '' };
    this.#bytes = this.#turnover = this.staleBefore = 0;
  }

  add(message: Message, stamp = ''): void {
    const isRepeat = this.#tokens.has(message.token);
    const entry: Entry = {
      epoch: this.head.epoch,
      sequence: this.head.sequence + 1,
      stamp,
      channel: isRepeat ? undefined : this.#channelOf(message.channel),
      token: isRepeat ? undefined : message.token,
      text: message.text,
      bytes: sizeOf(message),
    };
    this.head = placeAfter(entry);
    this.#entries.set(entry.sequence, entry);
    if (entry.token) this.#tokens.add(entry.token);
    this.#bytes += entry.bytes;
    entry.channel?.add(entry.sequence);

    const { events, bytes } = this.#limits;
    while (this.#entries.size > events || this.#bytes > bytes) this.#dropOldest();
    this.#turnover += Math.max(1 / events, entry.bytes / bytes);
    if (this.#turnover * REFRESHES < 1) return;
    this.#turnover = 0;
    this.staleBefore = entry.sequence;
    for (const channel of this.#channels.values()) channel.wake();
  }

  hasReached({ epoch, sequence }: Place): boolean {
    return epoch === this.head.epoch && sequence <= this.head.sequence;
  }

  /** Adds a reader to a channel, unless some of what came after its place is missing. */
  join(name: string, reader: Reader, { epoch, sequence, stamp }: Place): Channel | undefined {
    const known = sequence === this.#tail.sequence ? this.#tail : this.#entries.get(sequence);
    if (known?.epoch !== epoch || (stamp && known.stamp && stamp !== known.stamp)) return undefined;
    const channel = this.#channelOf(name);
    channel.readers.add(reader);
    return channel;
  }

  leave(channel: Channel, reader: Reader): void {
    channel.readers.delete(reader);
    this.#forgetIfUnused(channel);
  }

  firstAfter(channel: Channel, sequence: number): (Place & { text: string }) | undefined {
    return this.#entries.get(channel.firstAfter(sequence) ?? -1);
  }

  #channelOf(name: string): Channel {
    const channel = this.#channels.get(name) ?? new Channel(name);
    this.#channels.set(name, channel);
    return channel;
  }

  #forgetIfUnused(channel: Channel): void {
    // After a restart, the name may belong to a newer channel.
    if (channel.isUnused && this.#channels.get(channel.name) === channel)
      this.#channels.delete(channel.name);
  }

  #dropOldest(): void {
    const entry = this.#entries.get(this.#tail.sequence + 1) as Entry; // the numbers have no gap
    this.#tail = placeAfter(entry);
    this.#entries.delete(entry.sequence);
    this.#tokens.delete(entry.token);
    this.#bytes -= entry.bytes;
    if (!entry.channel) return;
    entry.channel.dropOldest();
    this.#forgetIfUnused(entry.channel);
  }
}

const placeAfter = ({ epoch, sequence, stamp }: Entry): Place => ({ epoch, sequence, stamp });
