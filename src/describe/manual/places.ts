/** Where a request carries each parameter of a method. */
import { type Place, placeOf } from '../../core/declare/places.js';
import { pathParams, readsQuery } from '../../core/declare/route.js';
import { unlessEmpty } from '../../manifest/compact.js';
import type {
  MethodManifest,
  ParamManifest,
  RouteManifest,
} from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { bodyKindOf } from '../../manifest/whole-body.js';
import { say } from '../../text/language/say.js';
import type { Entry } from './entries.js';

/** A `field` is one key of a JSON body, or one field of a form. `body` is the whole body. */
export type RequestPlace = Place | 'path' | 'field';

/** At a default address, a parameter's own place does not count. */
export function placeAt(
  param: ParamManifest,
  { verb, path }: RouteManifest,
  isDefault = false,
): RequestPlace {
  if (pathParams(path).includes(param.name)) return 'path';
  return (!isDefault && placeOf(param)) || (readsQuery(verb) ? 'query' : 'field');
}

/** Whether a route gives a parameter the body as bytes, which a caller takes from a file. */
export function takesRawBytes({ body, schema }: ParamManifest): boolean {
  return body === true && ['bytes', 'stream'].includes(bodyKindOf(schema));
}

/** A parameter's own place in words, if it has one. */
export function placeFacts({
  header,
  cookie,
  query,
  body,
  schema,
}: ParamManifest): string | undefined {
  if (header) return say('the {0} header', header);
  if (cookie) return say('the {0} cookie', cookie);
  if (query) return say('in the query');
  if (!body) return undefined;
  return say(
    bodyKindOf(schema) === 'json' ? 'the whole body, as JSON' : 'the whole body, of any media type',
  );
}

/** The lines under a route, one for each parameter that has a place of its own. */
export function placeEntries(method: MethodManifest): Entry[] | undefined {
  if (!method.routes) return undefined;
  const places = new Map(paramsOf(method).map((param) => [param.name, placeFacts(param)]));
  return unlessEmpty([...places].flatMap(([term, facts]) => (facts ? [{ term, facts }] : [])));
}
