/** Reads the parameters that a route takes from a header, a cookie, or the query beside a body. */

import { readsQuery } from '../../../core/declare/route.js';
import type { PlacedFields } from '../../../endpoint/endpoint.types.js';
import { paramOfField } from '../../../endpoint/input/field-names.js';
import type { MethodManifest, ParamManifest } from '../../../manifest/manifest.types.js';
import { paramsOf } from '../../../manifest/params-schema.js';
import { type BodyKind, bodyKindOf } from '../../../manifest/whole-body.js';
import type { Exchange } from '../exchange.types.js';
import { type ListKind, listKindOf, splitList } from './lists.js';
import { splitQuery } from './query.js';

export interface WholeBody extends ParamManifest {
  readonly kind: BodyKind;
}

/** A route's parameters that have a place of their own. */
export interface Places {
  readonly fields: readonly (ParamManifest & { readonly list: ListKind })[];
  readonly body: WholeBody | undefined;
  /** The request headers that an answer depends on, for `Vary`. */
  readonly headers: readonly string[];
}

/** Undefined for a route whose parameters are all ordinary. */
export function placesOf(method: MethodManifest, verb: string): Places | undefined {
  const params = paramsOf(method);
  const body = params.find((param) => param.body);
  const fields = params
    .filter(({ header, cookie, query }) => header || cookie || (query && !readsQuery(verb)))
    .map((param) => ({ ...param, list: listKindOf(method, param.name) }));
  if (!body && fields.length === 0) return undefined;
  return {
    fields,
    body: body && { ...body, kind: bodyKindOf(body.schema) },
    headers: fields.flatMap(({ header, cookie }) => header ?? (cookie ? 'cookie' : [])),
  };
}

/** Most servers percent-encode a cookie, but no standard says so. What does not decode stays as it is. */
function decodeCookie(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Of two cookies with one name, a browser sends the more specific first. */
function cookieOf(exchange: Exchange, name: string): string | undefined {
  const pairs = exchange.header('cookie')?.split(';') ?? [];
  const pair = pairs.map((one) => one.trim()).find((one) => one.startsWith(`${name}=`));
  return pair?.slice(name.length + 1).replace(/^"(.*)"$/, '$1');
}

function textsOf(
  exchange: Exchange,
  { header, cookie, list }: Places['fields'][number],
): string[] | undefined {
  const text = header
    ? exchange.header(header.toLowerCase())
    : cookie && cookieOf(exchange, cookie);
  if (typeof text !== 'string') return undefined;
  return splitList(text, list).map((item) => (header ? item.trim() : decodeCookie(item)));
}

export function placedFields(exchange: Exchange, places: Places, query: string): PlacedFields {
  const params = places.fields;
  const fields = new Map<string, string[]>();
  for (const param of params) {
    const texts = textsOf(exchange, param);
    if (texts) fields.set(param.name, texts);
  }
  const inQuery = params.filter((param) => param.query).map(({ name }) => name);
  if (inQuery.length > 0)
    for (const [key, texts] of splitQuery(query))
      if (inQuery.includes(paramOfField(key))) fields.set(key, texts);
  return { params, fields, skipsBlanks: exchange.method !== 'DELETE' };
}
