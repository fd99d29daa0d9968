/** Schemas without child schemas. */
import * as v from 'valibot';
import { conditionEmitter, isOneOf } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const ofType = (type: string): Emitter =>
  conditionEmitter((value) => `typeof ${value} === "${type}"`);
const anything: Emitter = { emit: (_, value) => value };
const nothing = conditionEmitter((value) => `${value} === undefined`);
const choice = conditionEmitter((value, { options = [] }, program) =>
  isOneOf(value, options, program),
);

export const LEAVES: Emitters = [
  [v.any, anything],
  [v.unknown, anything],
  [v.never, conditionEmitter(() => 'false')],
  [v.string, ofType('string')],
  [v.boolean, ofType('boolean')],
  [v.bigint, ofType('bigint')],
  [v.number, conditionEmitter((value) => `typeof ${value} === "number" && ${value} === ${value}`)],
  [v.date, conditionEmitter((value) => `${value} instanceof Date && !isNaN(${value})`)],
  [v.null, conditionEmitter((value) => `${value} === null`)],
  [v.undefined, nothing],
  [v.void, nothing],
  [
    v.literal,
    conditionEmitter((value, { literal }, program) => isOneOf(value, [literal], program)),
  ],
  [v.picklist, choice],
  [v.enum, choice],
];
