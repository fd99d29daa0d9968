/** A method as an HTTP caller sees it. */
import { pathParams, readsQuery } from '../../core/declare/route.js';
import { pathOf } from '../../endpoint/wire-format.js';
import type {
  ExampleManifest,
  Json,
  Manifest,
  MethodManifest,
  ParamManifest,
  RouteManifest,
} from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { anywhere, ownValue } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { printableLine } from '../../text/printable.js';
import { quoteWord } from '../../text/shell-words.js';
import { routeName } from './access.js';
import { type Entry, valueEntry } from './entries.js';
import type { Section } from './sections.js';
import { skeletonOf } from './skeleton.js';
import type { Wording } from './wording.js';

/** Where `mcbain serve` listens by default. */
export const LOCAL_SERVER = 'http://127.0.0.1:3000';

function defaultRoute({ fullName }: MethodManifest, { separator }: Manifest): RouteManifest {
  return { verb: 'POST', path: `/${pathOf(fullName, separator)}` };
}

function placeOfParams(method: MethodManifest, { verb, path }: RouteManifest): string | false {
  const inPath = pathParams(path);
  if (paramsOf(method).every(({ name }) => inPath.includes(name))) return false;
  if (readsQuery(verb))
    return say(inPath.length > 0 ? 'other parameters in the query' : 'parameters in the query');
  return say(inPath.length > 0 ? 'other parameters in a JSON body' : 'parameters in a JSON body');
}

/** The declared routes, or else the default address. */
export function requestSections(method: MethodManifest, api: Manifest): Section[] {
  return (method.routes ?? [defaultRoute(method, api)]).map((route) => {
    const status = route.status && say('status {0}', route.status);
    const facts = [routeName(route), placeOfParams(method, route), status];
    return { title: 'Request', text: facts.filter(Boolean).join(', ') };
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

const isScalar = (value: Json | undefined): boolean =>
  value !== undefined && typeof value !== 'object';

/** The arguments of curl after the server's address, or undefined if the route cannot carry these values plainly. */
function requestFor(
  params: ExampleManifest['params'],
  { verb, path }: RouteManifest,
): [string, ...string[]] | undefined {
  const inPath = pathParams(path);
  const others = Object.entries(params).filter(([name]) => !inPath.includes(name));
  const inUrl = [
    ...inPath.map((name) => ownValue(params, name)),
    ...(readsQuery(verb) ? others.map(([, value]) => value) : []),
  ];
  if (verb === 'HEAD' || !inUrl.every(isScalar)) return undefined;
  const filled = path.replace(/\{\+?([^{}]+)\}/g, (_, name: string) =>
    new URLSearchParams({ '': String(params[name]) }).toString().slice(1).replaceAll('+', '%20'),
  );
  const words = verb === 'GET' || verb === 'POST' ? [] : ['-X', verb];
  if (!readsQuery(verb))
    return [filled, ...words, '--json', printableLine(JSON.stringify(Object.fromEntries(others)))];
  const query = String(
    new URLSearchParams(others.map(([name, value]): [string, string] => [name, String(value)])),
  );
  return [query ? `${filled}?${query}` : filled, ...words];
}

/** What a curl command shows where its reader must put a text. */
const PLACEHOLDER = '...';

const holdsBytes = ({ schema }: ParamManifest): boolean => anywhere(schema, bytesKindOf);

/** The examples or, without any, a call with a placeholder for each required parameter. A manifest lacks the content of files. */
function sampleCalls(method: MethodManifest): Pick<ExampleManifest, 'summary' | 'params'>[] {
  const { examples = [], params, signatures } = method;
  const files = paramsOf(method).filter(holdsBytes);
  const whole = examples.filter(
    (one) => !files.some(({ name }) => Object.hasOwn(one.params, name)),
  );
  if (whole.length > 0) return whole;
  const needed = [...params, ...(signatures?.[0]?.params ?? [])].filter(({ required }) => required);
  if (needed.some(holdsBytes)) return [];
  if (needed.length === 0) return [{ params: {} }];
  const blanks = needed.map(({ name, schema }) => [
    name,
    skeletonOf(schema, schema, 'required', PLACEHOLDER),
  ]);
  return [{ summary: say('Put in your own values.'), params: Object.fromEntries(blanks) }];
}

/** Each sample call as a curl command, by the first route that can carry it. */
export function curlSections(method: MethodManifest, api: Manifest, server: string): Section[] {
  const routes = [...(method.routes ?? []), defaultRoute(method, api)];
  const headers = (method.headers ?? []).flatMap(({ name, required }) =>
    required ? ['-H', `${name}: ${PLACEHOLDER}`] : [],
  );
  return sampleCalls(method).map(({ summary, params }) => {
    const [path, ...words] = routes.map((route) => requestFor(params, route)).find(Boolean) ?? [''];
    const code = [
      'curl',
      ...[server.replace(/\/$/, '') + path, ...headers, ...words].map(quoteWord),
    ].join(' ');
    return {
      title: 'Example',
      text: summary,
      samples: [{ language: 'sh', code, jsonOptions: ['--json'] }],
    };
  });
}
