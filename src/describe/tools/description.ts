/** What a model is told of a method, beside its schemas. */
import type {
  ExampleManifest,
  MethodManifest,
  SignatureManifest,
} from '../../manifest/manifest.types.js';
import { dedent, relationSections } from '../manual/sections.js';

function signatureLine({ params }: SignatureManifest): string {
  const names = params.map(({ name, required }) => (required ? name : `${name} (optional)`));
  return names.join(', ') || 'none of these';
}

function exampleLine({ summary, params, result, error }: ExampleManifest): string {
  const code = error?.code ?? (error?.rejects === undefined ? 'an error' : 'BadRequest');
  const outcome = error
    ? ` fails with ${code}`
    : result !== undefined && ` returns ${JSON.stringify(result)}`;
  return `${JSON.stringify(params)}${outcome || ''}${summary ? ` (${summary})` : ''}`;
}

function list(title: string, lines: readonly (string | undefined)[] = []): string {
  return lines.length === 0 ? '' : [title, ...lines].join('\n- ');
}

export function toolDescription(method: MethodManifest): string {
  const { description, deprecated, signatures, security, stream, errors, examples } = method;
  return [
    description ? dedent(description) : `Calls ${method.fullName}.`,
    deprecated !== undefined && `Deprecated. ${deprecated}`.trim(),
    security?.some(({ optional }) => !optional) &&
      'It needs credentials, which the user sets in the headers of this connection.',
    list(
      'It needs these headers, which the user sets on this connection:',
      method.headers?.flatMap(({ name, required }) => (required ? name : [])),
    ),
    stream && 'It returns a stream, whose items are collected into a list.',
    list('Give one of these sets of parameters:', signatures?.map(signatureLine)),
    list(
      'Rules:',
      relationSections(method).flatMap(({ text }) => text || []),
    ),
    list(
      'Errors:',
      errors?.map(({ code, description: when }) => (when ? `${code}: ${when}` : code)),
    ),
    list('Examples:', examples?.map(exampleLine)),
  ]
    .filter(Boolean)
    .join('\n\n');
}
