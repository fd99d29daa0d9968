/** Decodes the parameters of a call by their declared types, from each form in which they arrive. */

import { isHash } from '../../core/values/type-guards.js';
import { decode } from '../../manifest/values/decode.js';
import type { Fields, Input, Policy } from '../endpoint.types.js';
import type { Target } from '../targets.js';
import { decodeFields, decodeSimpleFields, simpleReaders } from './fields.js';
import { misplaced } from './misplaced.js';
import { parseJsonBody, refuseDeepNesting } from './parse-json.js';

function fromFields(
  fields: Fields,
  target: Target,
  { maxNesting }: Policy,
  skipsBlanks = false,
): unknown {
  target.readers ??= simpleReaders(target.schema);
  return (
    decodeSimpleFields(fields, target.readers) ??
    decodeFields(fields, { root: target.schema, maxNesting, skipsBlanks })
  );
}

function decodeByFormat(input: Input, target: Target, policy: Policy): unknown {
  const root = target.schema;
  switch (input.format) {
    case 'bytes':
    case 'json': {
      if (input.format === 'json' && policy.maxNesting !== undefined)
        refuseDeepNesting(input.params, policy.maxNesting);
      const json =
        input.format === 'json' ? input.params : parseJsonBody(input.bytes, policy.maxNesting);
      return target.needsDecoding ? decode(json, root, { root }) : json;
    }
    case 'fields':
      return fromFields(input.fields, target, policy);
    case 'form':
      return fromFields(input.fields, target, policy, true);
    case 'text':
      return decode(input.params, root, { ...input, root });
    case 'values':
      return input.params;
  }
}

export function decodeInput(input: Input, target: Target, policy: Policy): unknown {
  let params = decodeByFormat(input, target, policy);
  if (input.json && isHash(params)) {
    const parts = decodeByFormat({ format: 'json', params: input.json }, target, policy);
    if (isHash(parts)) params = { ...params, ...parts };
  }
  const { path, placed } = input;
  // What is no hash goes on as it is, for validation to reject.
  if (!(path || placed) || !(params === null || isHash(params))) return params;
  const given = params ?? {};
  const stray = placed?.params.find(({ name }) => Object.hasOwn(given, name));
  if (stray) throw misplaced(stray);
  // The object is this call's own, and the names of these fields are declared ones.
  return Object.assign(
    given,
    placed && fromFields(placed.fields, target, policy, placed.skipsBlanks),
    path && fromFields(path, target, policy),
  );
}
