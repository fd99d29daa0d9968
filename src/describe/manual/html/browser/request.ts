/** Makes a request of a form's values, and sends it. */
import { BYTES_TYPE, MARK_END } from '../../../../endpoint/wire-format.js';
import { say } from './say.js';

/** What the user typed for a security scheme. For `authorization`, `name` is the word before the value. */
interface Credential {
  readonly place: string;
  readonly name: string;
  readonly value: string;
}

export interface Call {
  readonly server: string;
  /** The default address, without its first slash. */
  readonly path: string;
  /** Such as `GET /articles/{slug}`. */
  readonly route: string | undefined;
  readonly params: ReadonlyMap<string, unknown>;
  /** For a parameter with a place of its own, that place and its name there. `text` is a raw body. */
  readonly places: ReadonlyMap<string, { readonly place: string; readonly name: string }>;
  readonly headers: readonly [string, string][];
  readonly credentials: readonly Credential[];
}

export interface Plan {
  readonly verb: string;
  readonly url: string;
  readonly headers: Headers;
  /** Each is `name=value`. A page cannot put them in a header. */
  readonly cookies: readonly string[];
  readonly body: string | File | [string, string | File][] | undefined;
}

function fieldText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** In a query or a form, a name is repeated for an array, and a hash is JSON. */
function fieldsOf(params: ReadonlyMap<string, unknown>): [string, string | File][] {
  return [...params].flatMap(([name, value]) =>
    (Array.isArray(value) && !value.some(Array.isArray) ? value : [value]).map(
      (item): [string, string | File] => [name, item instanceof File ? item : fieldText(item)],
    ),
  );
}

/** Takes the parameters that it uses out of `params`. */
function fillPath(path: string, params: Map<string, unknown>): string {
  return path.replace(/\{(\+?)([^{}]+)\}/g, (_, takesRest: string, name: string) => {
    if (!params.has(name)) throw new Error(say('Fill in {0}, which is part of the path.', name));
    const text = fieldText(params.get(name));
    const segments = takesRest ? text.split('/') : [text];
    // A browser would resolve these, and so call another route.
    if (segments.some((segment) => /^\.\.?$/.test(segment)))
      throw new Error(say('{0} is part of the path, so it cannot be . or ..', name));
    params.delete(name);
    return segments.map(encodeURIComponent).join('/');
  });
}

function authorizationOf({ name, value }: Credential): string {
  if (name !== 'Basic') return value.startsWith(`${name} `) ? value : `${name} ${value}`;
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(value)))}`;
}

/** In a header or a cookie, commas divide a list of scalars. Any other list is JSON. */
function itemsOf(value: unknown): string[] {
  const isFlat = Array.isArray(value) && value.every((item) => typeof item !== 'object');
  return (isFlat ? value : [value]).map(fieldText);
}

/** A whole body and its media type. */
function wholeBody(value: unknown, place: string): [string | File, string] {
  if (value instanceof File) return [value, value.type || BYTES_TYPE];
  return place === 'text'
    ? [fieldText(value), 'text/plain']
    : [JSON.stringify(value), 'application/json'];
}

export function planOf(call: Call): Plan {
  const params = new Map(call.params);
  const [verb = 'POST', template] = call.route?.split(' ') ?? [];
  const path = template ? fillPath(template, params) : `/${call.path}`;
  const headers = new Headers([...call.headers]);
  if (!template) {
    // Without this header, a route that covers the default address would get the call.
    headers.set(MARK_END, 'true');
    if (!headers.has('accept')) headers.set('accept', `${BYTES_TYPE}, */*`);
  }
  const cookies: string[] = [];
  const inQuery = new Map<string, unknown>();
  let hasFields = !['GET', 'HEAD', 'DELETE'].includes(verb);
  let body: string | File | undefined;
  for (const [param, { place, name }] of call.places) {
    if (place === 'body' || place === 'text') hasFields = false;
    const value = params.get(param);
    if (!params.delete(param)) continue;
    if (place === 'query') inQuery.set(name, value);
    else if (place === 'header') headers.set(name, itemsOf(value).join(', '));
    else if (place === 'cookie')
      cookies.push(`${name}=${itemsOf(value).map(encodeURIComponent).join()}`);
    else {
      const [content, type] = wholeBody(value, place);
      if (!headers.has('content-type')) headers.set('content-type', type);
      body = content;
    }
  }
  const fields = fieldsOf(params);
  const pairs = [...fieldsOf(inQuery), ...(hasFields ? [] : fields)];
  const query = new URLSearchParams(pairs.map(([key, one]) => [key, `${one}`]));
  for (const credential of call.credentials) {
    const { place, name, value } = credential;
    if (place === 'query') query.set(name, value);
    else if (place === 'cookie') cookies.push(`${name}=${value}`);
    else if (place === 'header') headers.set(name, value);
    else headers.set('authorization', authorizationOf(credential));
  }
  const url = `${call.server.replace(/\/$/, '')}${path}${`${query}` && `?${query}`}`;
  if (!hasFields) return { verb, url, headers, cookies, body };
  if (fields.some(([, value]) => value instanceof File))
    return { verb, url, headers, cookies, body: fields };
  headers.set('content-type', 'application/json');
  return { verb, url, headers, cookies, body: JSON.stringify(Object.fromEntries(params)) };
}

export async function sendPlan(plan: Plan, signal: AbortSignal): Promise<Response> {
  const { verb: method, url, headers, cookies, body } = plan;
  const { origin, pathname } = new URL(url);
  if (cookies.length > 0 && origin !== location.origin)
    throw new Error(say('A page cannot set a cookie for another origin. Use the curl command.'));
  const form = new FormData();
  for (const [name, value] of Array.isArray(body) ? body : []) form.append(name, value);
  // The cookies are for this path and this call alone, so those of a session stay as they are.
  const setCookies = (seconds: number): void => {
    for (const cookie of cookies) {
      // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
      document.cookie = `${cookie}; path=${pathname}; samesite=strict; max-age=${seconds}`;
    }
  };
  setCookies(10);
  try {
    const sent = Array.isArray(body) ? form : (body ?? null);
    // Following a redirect would send the credentials elsewhere.
    return await fetch(url, { method, headers, body: sent, signal, redirect: 'manual' });
  } finally {
    setCookies(0);
  }
}
