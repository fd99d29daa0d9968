/** A method as an HTTP caller sees it. */
import { placeOf } from '../../core/declare/places.js';
import { readsQuery } from '../../core/declare/route.js';
import { pathOf } from '../../endpoint/wire-format.js';
import type {
  ExampleManifest,
  Manifest,
  MethodManifest,
  ParamManifest,
  RouteManifest,
} from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { anywhere, ownValue } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { quoteWord } from '../../text/shell-words.js';
import { routeName } from './access.js';
import { addressOf } from './addresses.js';
import { curlRequest } from './curl-request.js';
import { type Entry, valueEntry } from './entries.js';
import { placeAt, placeEntries, takesRawBytes } from './places.js';
import type { Section } from './sections.js';
import { skeletonOf } from './skeleton.js';
import type { Wording } from './wording.js';

/** Where `mcbain serve` listens by default. */
export const LOCAL_SERVER = 'http://127.0.0.1:3000';

function defaultRoute({ fullName }: MethodManifest, { separator }: Manifest): RouteManifest {
  return { verb: 'POST', path: `/${pathOf(fullName, separator)}` };
}

/** Where the parameters go that are neither in the path nor listed with a place of their own. */
function placeOfParams(method: MethodManifest, route: RouteManifest): string | false {
  const params = paramsOf(method);
  const rest = params.filter(
    (param) => placeAt(param, route) !== 'path' && !(method.routes && placeOf(param)),
  );
  if (rest.length === 0) return false;
  const isAll = rest.length === params.length;
  if (readsQuery(route.verb))
    return say(isAll ? 'parameters in the query' : 'other parameters in the query');
  return say(isAll ? 'parameters in a JSON body' : 'other parameters in a JSON body');
}

/** The declared routes, or else the default address. */
export function requestSections(method: MethodManifest, api: Manifest): Section[] {
  return (method.routes ?? [defaultRoute(method, api)]).map((route) => {
    const status = route.status && say('status {0}', route.status);
    const facts = [routeName(route), placeOfParams(method, route), status];
    return {
      title: 'Request',
      text: facts.filter(Boolean).join(', '),
      entries: placeEntries(method),
    };
  });
}

/** The error that any method with parameters may give, with its body on a route or at the default address. */
export function badRequestEntry(
  { routes }: MethodManifest,
  api: Manifest,
  wording: Wording,
): Entry {
  const { status, schema } = (routes && api.routeErrors) || {};
  const body = schema && valueEntry('BadRequest', schema, wording);
  const facts = [
    say('status {0}', ownValue(status, 'BadRequest') ?? 400),
    body && say('body: {0}', body.facts),
  ];
  return {
    term: 'BadRequest',
    facts: facts.filter(Boolean).join(', '),
    types: body?.types,
    description: say('The parameters failed validation.'),
    entries: body?.entries ?? [
      { term: 'rejects', facts: say('the rules that failed, by parameter') },
      { term: 'issues', facts: say('a list with the path, the rule and the message of each') },
    ],
  };
}

/** What a curl command shows where its reader must put a text. */
const PLACEHOLDER = '...';

const holdsBytes = ({ schema }: ParamManifest): boolean => anywhere(schema, bytesKindOf);

/** The examples or, without any, a call with a placeholder for each required parameter. A manifest lacks the content of files. */
function sampleCalls(method: MethodManifest): Pick<ExampleManifest, 'summary' | 'params'>[] {
  const { examples = [], params, signatures } = method;
  const files = paramsOf(method).filter((param) => holdsBytes(param) || takesRawBytes(param));
  const whole = examples.filter(
    (one) => !files.some(({ name }) => Object.hasOwn(one.params, name)),
  );
  if (whole.length > 0) return whole;
  const needed = [...params, ...(signatures?.[0]?.params ?? [])].filter(({ required }) => required);
  if (needed.some((param) => holdsBytes(param) && !takesRawBytes(param))) return [];
  if (needed.length === 0) return [{ params: {} }];
  const blanks = needed.map(({ name, schema }) => [
    name,
    skeletonOf(schema, schema, 'required', PLACEHOLDER),
  ]);
  return [{ summary: say('Put in your own values.'), params: Object.fromEntries(blanks) }];
}

/** Each sample call as a curl command, by the first route that can carry it. */
export function curlSections(method: MethodManifest, api: Manifest, server: string): Section[] {
  const addresses = [
    ...(method.routes ?? []).map((route) => addressOf(method, route, false)),
    addressOf(method, defaultRoute(method, api), true),
  ];
  return sampleCalls(method).flatMap((call) => {
    const { summary, params } = call;
    const request = addresses.map((address) => curlRequest(params, address)).find(Boolean);
    if (!request) return [];
    const [path, ...words] = request;
    const isGiven = (name: string): boolean =>
      words.some((word) => word.toLowerCase().startsWith(`${name.toLowerCase()}: `));
    const headers = (method.headers ?? []).flatMap(({ name, required }) =>
      required && !isGiven(name) ? ['-H', `${name}: ${PLACEHOLDER}`] : [],
    );
    const code = [
      'curl',
      ...[server.replace(/\/$/, '') + path, ...headers, ...words].map(quoteWord),
    ].join(' ');
    const isTemplate = headers.length > 0 || !method.examples?.some((one) => one === call);
    return {
      title: 'Example',
      text: summary,
      samples: [{ language: 'sh', code, jsonOptions: ['--json'], isTemplate }],
    };
  });
}
