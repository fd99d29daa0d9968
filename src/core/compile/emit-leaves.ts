/** Schemas that hold no others. */
import * as v from 'valibot';
import { isOneOf, testing } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const ofType = (type: string): Emitter => testing((value) => `typeof ${value} === "${type}"`);
const anything: Emitter = { emit: (_, value) => value };
const nothing = testing((value) => `${value} === undefined`);
const choice = testing((value, { options = [] }, program) => isOneOf(value, options, program));

export const LEAVES: Emitters = [
  [v.any, anything],
  [v.unknown, anything],
  [v.never, testing(() => 'false')],
  [v.string, ofType('string')],
  [v.boolean, ofType('boolean')],
  [v.bigint, ofType('bigint')],
  [v.number, testing((value) => `typeof ${value} === "number" && ${value} === ${value}`)],
  [v.date, testing((value) => `${value} instanceof Date && !isNaN(${value})`)],
  [v.null, testing((value) => `${value} === null`)],
  [v.undefined, nothing],
  [v.void, nothing],
  [v.literal, testing((value, { literal }, program) => isOneOf(value, [literal], program))],
  [v.picklist, choice],
  [v.enum, choice],
];
