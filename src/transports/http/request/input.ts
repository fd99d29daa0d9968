/** Gathers the parameters of a call from a request's path, query, headers and body. */

import { placeOf } from '../../../core/declare/places.js';
import { readsQuery } from '../../../core/declare/route.js';
import { BadRequest } from '../../../core/errors/errors.js';
import { andThen } from '../../../core/values/promises.js';
import { isHash } from '../../../core/values/type-guards.js';
import type { Fields, Input } from '../../../endpoint/endpoint.types.js';
import { paramOfField } from '../../../endpoint/input/field-names.js';
import { misplaced } from '../../../endpoint/input/misplaced.js';
import { parseJsonBody } from '../../../endpoint/input/parse-json.js';
import { FORM_TYPE, JSON_TYPE, MULTIPART_TYPE } from '../../../endpoint/wire-format.js';
import type { MethodManifest } from '../../../manifest/manifest.types.js';
import { paramsOf } from '../../../manifest/params-schema.js';
import { anywhere } from '../../../manifest/schema-reading.js';
import { bytesKindOf } from '../../../manifest/values/bytes.js';
import type { Exchange } from '../exchange.types.js';
import { refuseCrossSite } from '../guards/csrf.js';
import { isOwnClient } from '../method-headers.js';
import type { Limits } from '../options.js';
import { refusal } from '../refusals.js';
import { hasJsonType, mediaTypeOf, notJson, readBytes, readNothing } from './body.js';
import { readEncodedForm } from './forms.js';
import { placedFields, type WholeBody } from './places.js';
import { splitQuery } from './query.js';
import { readWholeBody } from './whole-body.js';

export interface InputRules {
  readonly limits: Required<Limits>;
  /** Those that `cors` lists. */
  readonly origins: readonly string[];
  /** The keys of the query that carry an API key. */
  readonly credentialKeys: readonly string[];
}

const takesFiles = (method: MethodManifest): boolean =>
  paramsOf(method).some(({ schema }) => anywhere(schema, bytesKindOf));

const declares = (method: MethodManifest, name: string): boolean =>
  paramsOf(method).some((param) => param.name === name);

const unknownType = (): Error =>
  refusal(
    'UnsupportedMediaType',
    `Send the parameters as ${JSON_TYPE}, ${FORM_TYPE} or ${MULTIPART_TYPE}`,
  );

/** A parameter in the wrong place would be lost. Other keys are left to `context`, and to proxies. */
function refuseMisplaced(
  names: Iterable<string>,
  { method: verb, route }: Exchange,
  method: MethodManifest,
  path: Fields | undefined,
): void {
  const given = new Set(Array.from(names, paramOfField));
  const [right, wrong] = readsQuery(verb) ? ['query', 'body'] : ['body', 'query'];
  const param = paramsOf(method).find(
    ({ name, query }) =>
      given.has(name) && !path?.has(name) && !(route && query && wrong === 'query'),
  );
  if (!param) return;
  if (route && placeOf(param)) throw misplaced(param);
  const { name } = param;
  throw new BadRequest(
    `A ${verb} takes its parameters in the ${right}, but ${name} is in the ${wrong}`,
  );
}

export class InputReader {
  readonly #rules: InputRules;

  constructor(rules: InputRules) {
    this.#rules = rules;
  }

  /** It is a promise only if there is a body to wait for. `path` has the parameters in a route's path. */
  read(
    exchange: Exchange,
    method: MethodManifest,
    query: string,
    path: Fields | undefined,
  ): Input | Promise<Input> {
    const places = exchange.route?.places;
    if (!places) return this.#readByVerb(exchange, method, query, path);
    const placed = placedFields(exchange, places, query);
    return andThen(this.#readByVerb(exchange, method, query, path), (input) => ({
      ...input,
      placed,
    }));
  }

  #readByVerb(
    exchange: Exchange,
    method: MethodManifest,
    query: string,
    path: Fields | undefined,
  ): Input | Promise<Input> {
    if (exchange.method === 'DELETE') return this.#readDelete(exchange, method, query, path);
    if (readsQuery(exchange.method)) return this.#readQuery(method, query, path, 'form');
    if (query) refuseMisplaced(splitQuery(query).keys(), exchange, method, path);
    const whole = exchange.route?.places?.body;
    if (whole)
      return this.#readWhole(exchange, method, whole).then((input) => ({ ...input, path }));
    return hasJsonType(exchange)
      ? readBytes(exchange, this.#rules.limits).then((bytes) => ({ format: 'bytes', bytes, path }))
      : this.#readForm(exchange, method).then((input) => ({ ...input, path }));
  }

  #readWhole(exchange: Exchange, method: MethodManifest, param: WholeBody): Promise<Input> {
    const { limits, origins } = this.#rules;
    const needsPreflight = param.kind === 'json' && hasJsonType(exchange);
    if (!method.readonly && !needsPreflight) refuseCrossSite(exchange, origins);
    return readWholeBody(exchange, param, limits);
  }

  #readQuery(
    method: MethodManifest,
    query: string,
    path: Fields | undefined,
    format: 'fields' | 'form',
  ): Input {
    if (query === '' && path) return { format: 'fields', fields: path };
    const fields: Map<string, readonly (string | Blob)[]> = splitQuery(query);
    for (const key of this.#rules.credentialKeys) if (!declares(method, key)) fields.delete(key);
    if (path)
      for (const name of fields.keys()) if (path.has(paramOfField(name))) fields.delete(name);
    return { format, fields, path };
  }

  async #readDelete(
    exchange: Exchange,
    method: MethodManifest,
    query: string,
    path: Fields | undefined,
  ): Promise<Input> {
    const { limits, origins } = this.#rules;
    const { hasBody } = exchange;
    if (mediaTypeOf(exchange) === JSON_TYPE) {
      const body = hasBody && parseJsonBody(await readBytes(exchange, limits), limits.nesting);
      if (isHash(body)) refuseMisplaced(Object.keys(body), exchange, method, path);
    } else {
      refuseCrossSite(exchange, origins);
      const complain = (): Error => new BadRequest('A DELETE takes its parameters in the query');
      if (hasBody) await readNothing(exchange, limits, complain);
    }
    // A blank is not skipped here: `?id=` must not delete what no `id` would.
    return this.#readQuery(method, query, path, 'fields');
  }

  /** A route takes any form. A default address takes one only for files. */
  async #readForm(exchange: Exchange, method: MethodManifest): Promise<Input> {
    const { limits, origins } = this.#rules;
    const type = mediaTypeOf(exchange);
    const hasFiles = type === MULTIPART_TYPE && takesFiles(method);
    if (!exchange.route) {
      const isUpload = hasFiles || (type === MULTIPART_TYPE && isOwnClient(exchange));
      // A browser that does not say where a request comes from must give it a type.
      const isBare =
        type === undefined && (!exchange.header('origin') || exchange.header('sec-fetch-site'));
      if (!isUpload && !isBare) throw notJson();
    }
    if (!method.readonly) refuseCrossSite(exchange, origins);
    if (type === FORM_TYPE) return readEncodedForm(exchange, limits);
    if (type === MULTIPART_TYPE) {
      const { readMultipart } = await import('./multipart/form.js');
      return readMultipart(exchange, method, limits, hasFiles ? limits.upload : limits.body);
    }
    const bytes = await readNothing(exchange, limits, exchange.route ? unknownType : notJson);
    return { format: 'bytes', bytes };
  }
}
