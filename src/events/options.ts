/** Checks the options of a bus and of its calls. */
import { DefinitionError } from '../index.js';
import { COUNT, checkOptions, hasMembers, optional, type Rule } from '../policies/options.js';
import type { BusOptions, PublishOptions, SubscribeOptions } from './bus.types.js';
import type { Limits } from './log.types.js';

const TEXT: Rule = ['a text', (value) => typeof value === 'string'];
const OBJECT: Rule = ['an object', (value) => hasMembers(value, {}) && !Array.isArray(value)];

const BUS_OPTIONS: Record<string, Rule> = {
  events: ['an object with the spec of each event', OBJECT[1]],
  keep: optional([
    `${COUNT[0]}, or { events, bytes }`,
    (keep) => COUNT[1](keep) || OBJECT[1](keep),
  ]),
  nats: optional(['an object such as { servers }', OBJECT[1]]),
};
const NATS_OPTIONS: Record<string, Rule> = {
  servers: optional([
    'one or more URLs',
    (value) => [value].flat().length > 0 && [value].flat().every(TEXT[1]),
  ]),
  connection: optional([
    'what connect() of @nats-io/transport-node gives',
    (value) => hasMembers(value, { request: 'function', isClosed: 'function' }),
  ]),
  stream: optional([
    'a name of up to 128 letters, digits, - and _',
    (value) => typeof value === 'string' && /^[\w-]{1,128}$/.test(value),
  ]),
};
const PUBLISH_OPTIONS: Record<string, Rule> = {
  key: optional(TEXT),
  idempotencyKey: optional(['a text that is not empty', (value) => TEXT[1](value) && value !== '']),
};
const SUBSCRIBE_OPTIONS: Record<string, Rule> = {
  key: optional(TEXT),
  after: optional(TEXT),
  signal: optional(['an AbortSignal', (value) => hasMembers(value, { aborted: 'boolean' })]),
  fail: optional(['call.fail', (value) => typeof value === 'function']),
};

/** Checks the options of a bus, and gives the limits of its history. */
export function checkBus(options: BusOptions): Limits {
  checkOptions('createBus()', options, BUS_OPTIONS);
  const { keep = {}, nats = {} } = options;
  checkOptions('nats of createBus()', nats, NATS_OPTIONS);
  if (nats.servers && nats.connection)
    throw new DefinitionError('createBus(): give nats either servers or a connection.');
  const given = typeof keep === 'number' ? { events: keep } : keep;
  checkOptions('keep of createBus()', given, { events: optional(COUNT), bytes: optional(COUNT) });
  return { events: given.events ?? 10_000, bytes: given.bytes ?? 64 * 2 ** 20 };
}

function channelOf(owner: string, name: string, options: { key?: string }): string {
  // Callers whose keys are missing by mistake would otherwise get each other's events.
  if ('key' in options && options.key === undefined)
    throw new DefinitionError(`${owner}: key is undefined. Give a text, or leave the option out.`);
  return JSON.stringify([name, options.key]);
}

export function channelToPublish(name: string, options: PublishOptions): string {
  checkOptions('publish()', options, PUBLISH_OPTIONS);
  return channelOf('publish()', name, options);
}

export function channelToFollow(name: string, options: SubscribeOptions): string {
  checkOptions('subscribe()', options, SUBSCRIBE_OPTIONS);
  return channelOf('subscribe()', name, options);
}
