/** One call at one address, as the arguments of curl. */
import { readsQuery } from '../../core/declare/route.js';
import { BYTES_TYPE } from '../../endpoint/wire-format.js';
import type { ExampleManifest, Json, ParamManifest } from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { bodyKindOf } from '../../manifest/whole-body.js';
import { printableLine } from '../../text/printable.js';
import type { Address } from './addresses.js';
import { placeAt, type RequestPlace, takesRawBytes } from './places.js';

interface Sent {
  readonly param: ParamManifest;
  readonly place: RequestPlace;
  readonly value: Json | undefined;
}

/** Visible ASCII, with spaces only inside. */
const HEADER_VALUE = /^[!-~]([ -~]*[!-~])?$/;

const escaped = (value: Json | undefined): string =>
  new URLSearchParams({ '': String(value) }).toString().slice(1).replaceAll('+', '%20');

const jsonWords = (value: unknown): string[] => ['--json', printableLine(JSON.stringify(value))];

function isPlain({ param, place, value }: Sent): boolean {
  if (takesRawBytes(param)) return place === 'body';
  if (place === 'field') return true;
  if (place === 'body')
    return bodyKindOf(param.schema) === 'json' || printableLine(String(value)) === value;
  return typeof value !== 'object' && (place !== 'header' || HEADER_VALUE.test(String(value)));
}

function bodyWords({ param, value }: Sent): string[] {
  const kind = bodyKindOf(param.schema);
  if (kind === 'json') return jsonWords(value);
  return kind === 'text'
    ? ['-H', 'Content-Type: text/plain', '--data-raw', String(value)]
    : ['-H', `Content-Type: ${BYTES_TYPE}`, '--data-binary', '@FILE'];
}

/** The arguments after the server's address, or undefined if the address cannot carry these values plainly. */
export function curlRequest(
  params: ExampleManifest['params'],
  { method, route, segments, isDefault }: Address,
): [string, ...string[]] | undefined {
  const { verb, path } = route;
  const declared = paramsOf(method);
  const sent = Object.entries(params).map(([name, value]): Sent => {
    const param = declared.find((one) => one.name === name) ?? {
      name,
      required: false,
      schema: {},
    };
    return { param, place: placeAt(param, route, isDefault), value };
  });
  const hasPath = segments.every(
    ({ kind, text }) => kind === 'fixed' || ownValue(params, text) !== undefined,
  );
  if (verb === 'HEAD' || !hasPath || !sent.every(isPlain)) return undefined;

  const at = (place: RequestPlace): Sent[] => sent.filter((one) => one.place === place);
  const filled = path.replace(/\{\+?([^{}]+)\}/g, (_, name: string) => escaped(params[name]));
  const query = String(
    new URLSearchParams(
      at('query').map(({ param, value }): [string, string] => [param.name, String(value)]),
    ),
  );
  const cookies = at('cookie').map(({ param, value }) => `${param.cookie}=${escaped(value)}`);
  const hasFields = !readsQuery(verb) && (isDefault || !declared.some(({ body }) => body));
  const hasBody = hasFields || at('body').length > 0;
  return [
    query ? `${filled}?${query}` : filled,
    ...(verb === (hasBody ? 'POST' : 'GET') ? [] : ['-X', verb]),
    ...at('header').flatMap(({ param, value }) => ['-H', `${param.header}: ${value}`]),
    ...(cookies.length > 0 ? ['-b', cookies.join('; ')] : []),
    ...(hasFields
      ? jsonWords(Object.fromEntries(at('field').map(({ param, value }) => [param.name, value])))
      : at('body').flatMap(bodyWords)),
  ];
}
