/** Schemas without child schemas. */
import { conditionEmitter, isOneOf, UNCHECKED } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const ofType = (type: string): Emitter =>
  conditionEmitter((value) => `typeof ${value} === "${type}"`);
const nothing = conditionEmitter((value) => `${value} === undefined`);
const choice = conditionEmitter((value, { options = [] }, program) =>
  isOneOf(value, options, program),
);

export const LEAVES: Emitters = [
  ['any', UNCHECKED],
  ['unknown', UNCHECKED],
  ['never', conditionEmitter(() => 'false')],
  ['string', ofType('string')],
  ['boolean', ofType('boolean')],
  ['bigint', ofType('bigint')],
  ['number', conditionEmitter((value) => `typeof ${value} === "number" && ${value} === ${value}`)],
  ['date', conditionEmitter((value) => `${value} instanceof Date && !isNaN(${value})`)],
  ['null', conditionEmitter((value) => `${value} === null`)],
  ['undefined', nothing],
  ['void', nothing],
  [
    'literal',
    conditionEmitter((value, { literal }, program) => isOneOf(value, [literal], program)),
  ],
  ['picklist', choice],
  ['enum', choice],
];
