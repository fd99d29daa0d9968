/** `.route()`: a REST address of a method, such as `GET /articles/{slug}`. */
import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { unicodePattern } from '../specs/unicode-pattern.js';
import type { Draft, ParamDefinition, RouteDefinition } from './method.types.js';
import { checkPlaces, placeOf } from './places.js';
import type { RouteOptions, Verb } from './route.types.js';

export const VERBS: readonly Verb[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Fixed text, a parameter, or a parameter that takes the rest of the path. */
export interface Segment {
  readonly kind: 'fixed' | 'param' | 'rest';
  /** The text, or the parameter's name. */
  readonly text: string;
}

export function segmentsOf(path: string): Segment[] {
  return path
    .split('/')
    .slice(1)
    .map((part) => {
      const [, plus, name] = /^\{(\+?)([^{}]+)\}$/.exec(part) ?? [];
      return name ? { kind: plus ? 'rest' : 'param', text: name } : { kind: 'fixed', text: part };
    });
}

export function pathParams(path: string): string[] {
  return segmentsOf(path).flatMap(({ kind, text }) => (kind === 'fixed' ? [] : [text]));
}

/** The path without the names of its parameters. Two paths of one shape match the same requests. */
export const shapeOfPath = (path: string): string => path.replace(/\{(\+?)[^{}]+\}/g, '{$1}');

/** Whether the parameters that are not in the path come from the query, and not from the body. */
export const readsQuery = (verb: string): boolean =>
  verb === 'GET' || verb === 'HEAD' || verb === 'DELETE';

/** The first character that a fixed segment cannot hold. */
function oddCharacterIn(segment: string): string | undefined {
  if (/^[\w.~!$&'()+,;=:@-]*$/.test(segment)) return undefined;
  return unicodePattern("[^\\w.~!$&'()+,;=:@\\p{L}\\p{M}\\p{N}-]").exec(segment)?.[0];
}

/** What is wrong with a path, if anything. */
export function pathProblem(path: string): string | undefined {
  if (!path.startsWith('/')) return 'its path must start with /';
  const segments = segmentsOf(path);
  for (const [index, { kind, text }] of segments.entries()) {
    const isLast = index === segments.length - 1;
    if (kind === 'rest' && !isLast)
      return `{+${text}} takes the rest of the path, so it must be last`;
    if (kind !== 'fixed') continue;
    if (/[{}]/.test(text)) return 'a parameter must be a whole segment, as in /articles/{slug}';
    if (/^:\w/.test(text)) return `write the parameter ${text} as {${text.slice(1)}}`;
    if (text.includes('*')) return 'write {+name} for the rest of the path';
    if (text.includes('?')) return 'leave the query out, since the other parameters make it up';
    if (/^\.\.?$/.test(text) || (text === '' && !isLast))
      return 'its path cannot have an empty segment, . or ..';
    const odd = oddCharacterIn(text);
    if (odd) return `its path cannot hold ${JSON.stringify(odd)}`;
  }
  const names = pathParams(path);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  return repeated && `{${repeated}} is in its path twice`;
}

export function declareRoute(
  method: string,
  route: string,
  options: RouteOptions = {},
): RouteDefinition {
  checkType(`Method ${method}`, 'a route', route, 'string');
  const where = `Route ${route} of method ${method}`;
  const [, written, path = ''] = /^(\S+) (.*)$/s.exec(route) ?? [];
  const verb =
    VERBS.find((one) => one === written) ??
    throwDefinitionError(
      where,
      `write it like GET /articles/{slug}, with one of ${VERBS.join(', ')}.`,
    );
  const problem = pathProblem(path);
  if (problem) throwDefinitionError(where, `${problem}.`);
  checkKeys(where, 'option', options, ['status']);
  const { status } = options;
  if (status === undefined) return { verb, path };
  if (!Number.isInteger(status) || status < 200 || status > 399)
    throwDefinitionError(where, 'status must be a whole number from 200 to 399.');
  return { verb, path, status };
}

/** Each parameter must have exactly one place in a request for this route. */
function checkRouteParams(
  where: string,
  { verb, path }: RouteDefinition,
  declared: readonly ParamDefinition[],
): void {
  const inPath = pathParams(path);
  for (const name of inPath)
    if (!declared.some((param) => param.name === name))
      throwDefinitionError(where, `the method has no parameter ${name}.`);
  const body = declared.find(({ options }) => options.body)?.name;
  if (body && readsQuery(verb))
    throwDefinitionError(where, `a ${verb} has no body for ${body}. Use POST, PUT or PATCH.`);
  for (const { name, options } of declared) {
    const place = placeOf(options);
    if (place && inPath.includes(name))
      throwDefinitionError(where, `${name} is in its path, so it cannot have the option ${place}.`);
    if (body && !place && !inPath.includes(name))
      throwDefinitionError(
        where,
        `${body} takes the whole body, so put ${name} in the path, or give it the option query, header or cookie.`,
      );
  }
}

export function checkRoutes({ name, routes, params, signatures, undoable }: Draft): void {
  const declared = [params, ...signatures.map((one) => one.params)].flat();
  checkPlaces(name, declared);
  for (const route of routes) {
    const { verb, path } = route;
    const where = `Route ${verb} ${path} of method ${name}`;
    if (undoable && (verb === 'GET' || verb === 'HEAD'))
      throwDefinitionError(where, `a ${verb} must change nothing, but the method is undoable.`);
    checkRouteParams(where, route, declared);
  }
}
