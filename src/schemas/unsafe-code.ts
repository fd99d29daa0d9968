import * as v from 'valibot';
import { asNode, pipeOf } from '../core/specs/node.js';
import { keywords, oneShapeOf } from './parts.js';

type Code = (...args: unknown[]) => unknown;

const compile = v.rawTransform<string, Code>(({ dataset, addIssue, NEVER }) => {
  try {
    const compiled: unknown = new Function(`'use strict'; return (\n${dataset.value}\n);`)();
    if (typeof compiled === 'function') return compiled as Code;
  } catch {
    // A syntax error would quote the text, which a reject never does.
  }
  addIssue({ message: 'must be the source of a function, such as (x) => x * 2' });
  return NEVER;
});

/**
 * A function, or source text that is compiled to one. Whoever supplies the text runs any code
 * that they like, so a server refuses an API that has this spec.
 */
export function unsafeCode(): v.GenericSchema<string | ((...args: never[]) => unknown), Code> {
  const code = asNode(v.function('must be a function or its source'));
  const text = asNode(v.pipe(v.string(), { ...compile, type: 'code' as never })); // the name in `rejects`
  const either = oneShapeOf([text, code], (value) => (typeof value === 'string' ? text : code));
  // The nodes are put together at run time, so their type is stated rather than inferred.
  return pipeOf([either, asNode(keywords({ 'x-unsafe-code': true }))]) as never;
}
