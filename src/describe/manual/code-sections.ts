/** A method as a TypeScript caller sees it. */
import type { MethodManifest, ParamManifest } from '../../manifest/manifest.types.js';
import { callSource, keyOf, loopSource } from '../examples/source.js';
import { typeName } from './facts.js';
import type { Section } from './sections.js';
import type { Wording } from './wording.js';

/** One call for each signature, with types in the place of values. */
export function synopsisSection(method: MethodManifest, wording: Wording): Section {
  const { params, signatures = [{ params: [] }], returns, stream } = method;
  const member = ({ name, required, schema }: ParamManifest): string =>
    `${keyOf(name)}${required ? '' : '?'}: ${typeName(schema, schema, wording).text}`;
  const result = returns && typeName(returns, returns, wording).text;
  const samples = signatures.map((signature) => {
    const members = [...params, ...signature.params].map(member).join(', ');
    const call = callSource(method, members && `{ ${members} }`);
    const typed = result ? `: ${result}` : '';
    const code = stream ? loopSource(call, typed) : `${call}${typed}`;
    return { language: 'ts', code } as const;
  });
  return { title: 'Synopsis', samples };
}
