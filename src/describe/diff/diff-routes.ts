/** The changes to routes: a method's own, those that other methods take from it, and their errors. */
import { pathParams, shapeOfPath } from '../../core/declare/route.js';
import { allMethods } from '../../manifest/lookup.js';
import type {
  Manifest,
  MethodManifest,
  ParamManifest,
  RouteManifest,
} from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { bodyKindOf } from '../../manifest/whole-body.js';
import { routeName } from '../manual/access.js';
import {
  type Address,
  commonPath,
  declaredAddresses,
  defaultAddresses,
  findAddress,
} from '../manual/addresses.js';
import { placeAt } from '../manual/places.js';
import { type Finding, outputFindings } from './findings.js';

/** Callers never send the names of path parameters, so those are no part of a route's identity. */
const keyOf = ({ verb, path }: RouteManifest): string => `${verb} ${shapeOfPath(path)}`;

/** Without a status of its own, a route answers 200 with a result and 204 without. */
function statusesOf({ status }: RouteManifest, { returns, stream }: MethodManifest): string {
  if (status !== undefined) return String(status);
  const isNothing = (option: typeof returns): boolean => option?.['x-type'] === 'undefined';
  if (isNothing(returns)) return '204';
  return stream || (returns && !returns.anyOf?.some(isNothing)) ? '200' : '200 or 204';
}

function placeName(param: ParamManifest, route: RouteManifest): string {
  const place = placeAt(param, route);
  if (place === 'header') return `the header ${param.header?.toLowerCase()}`;
  if (place === 'cookie') return `the cookie ${param.cookie}`;
  if (place === 'body') return `the ${bodyKindOf(param.schema) === 'json' ? 'JSON' : 'raw'} body`;
  return place === 'field' ? 'a field of the body' : `the ${place}`;
}

/** The parameters that a route takes from another place. A move in or out of the path changes the route itself. */
function movedParams(
  route: RouteManifest,
  now: RouteManifest,
  before: MethodManifest,
  after: MethodManifest,
): Finding[] {
  const inPath = [...pathParams(route.path), ...pathParams(now.path)];
  const placesOf = (method: MethodManifest): Map<string, string> =>
    new Map(paramsOf(method).map((param) => [param.name, placeName(param, route)]));
  const news = placesOf(after);
  return [...placesOf(before)].flatMap(([name, old]): Finding[] => {
    const next = news.get(name) ?? old;
    return next === old || inPath.includes(name)
      ? []
      : [
          [
            'breaking',
            `route ${routeName(route)} took ${name} from ${old}, and now takes it from ${next}`,
          ],
        ];
  });
}

function changedRoute(
  was: RouteManifest,
  now: RouteManifest,
  before: MethodManifest,
  after: MethodManifest,
): Finding[] {
  const [old, next] = [statusesOf(was, before), statusesOf(now, after)];
  const moved: Finding[] =
    was.status === now.status || old === next
      ? []
      : [['breaking', `route ${routeName(now)} had the status ${old}, and now has ${next}`]];
  // A parameter that is renamed throughout is reported as one, since other callers send its name.
  const [olds, news] = [pathParams(was.path), pathParams(now.path)];
  const isKept = (name: string): boolean => paramsOf(after).some((param) => param.name === name);
  const rebound = olds.flatMap((name, index): Finding[] =>
    name !== news[index] && isKept(name)
      ? [['breaking', `route ${routeName(was)} now takes ${news[index]} in place of ${name}`]]
      : [],
  );
  return [...moved, ...rebound, ...movedParams(was, now, before, after)];
}

export function routeFindings(before: MethodManifest, after: MethodManifest): Finding[] {
  const unmatched = new Map(after.routes?.map((route) => [keyOf(route), route]));
  const changes = (before.routes ?? []).flatMap((was): Finding[] => {
    const now = unmatched.get(keyOf(was));
    unmatched.delete(keyOf(was));
    return now
      ? changedRoute(was, now, before, after)
      : [['breaking', `route ${routeName(was)} is removed`]];
  });
  const added = [...unmatched.values()].map(
    (route): Finding => ['compatible', `route ${routeName(route)} is new`],
  );
  return [...changes, ...added];
}

function addressesOf(manifest: Manifest): Address[] {
  return [
    ...declaredAddresses(manifest),
    ...allMethods(manifest).flatMap((method) => defaultAddresses(method, manifest.separator)),
  ];
}

/** The requests that a new route takes from an old address, with the method that had them. */
export function takeoverFindings(was: Manifest, now: Manifest): [where: string, Finding][] {
  const identify = ({ method, route, isDefault }: Address): string =>
    `${isDefault} ${method.fullName} ${keyOf(route)}`;
  const [olds, news] = [addressesOf(was), addressesOf(now)];
  const [known, kept] = [new Set(olds.map(identify)), new Set(news.map(identify))];
  const added = news.filter((address) => !address.isDefault && !known.has(identify(address)));
  const remaining = olds.filter((address) => kept.has(identify(address)));
  return added.flatMap((taker) =>
    remaining.flatMap((old): [string, Finding][] => {
      const parts = commonPath(old, taker);
      const { verb, path, status } = taker.route;
      if (
        !parts ||
        findAddress(olds, verb, parts) !== old ||
        findAddress(news, verb, parts) !== taker
      )
        return [];
      const [where, by] = [old.method.fullName, taker.method.fullName];
      const lost = `${old.isDefault ? 'its default address' : 'route'} ${routeName(old.route)}`;
      const message = `the new route ${routeName(taker.route)} of ${by} takes requests from ${lost}`;
      if (by !== where) return [[where, ['breaking', message]]];
      const isAlike = path === old.route.path && status === undefined && !now.routeErrors;
      return isAlike ? [] : [[where, ['review', message]]];
    }),
  );
}

export function routeErrorFindings(was: Manifest, now: Manifest): Finding[] {
  const routed = allMethods(was).filter(({ routes }) => routes);
  if (routed.length === 0) return [];
  const [old = {}, next = {}] = [was.routeErrors, now.routeErrors];
  const declared = new Map(
    routed.flatMap(({ errors = [] }) => errors.map(({ code, status }) => [code, status])),
  );
  const moved = Object.keys({ ...old.status, ...next.status }).flatMap((code): Finding[] => {
    const own = declared.get(code) ?? (code === 'BadRequest' ? 400 : undefined);
    const [before = own, after = own] = [ownValue(old.status, code), ownValue(next.status, code)];
    const words = (status: number | undefined): string =>
      status ? `the status ${status}` : 'its own status';
    return before === after
      ? []
      : [
          [
            'breaking',
            `on routes, error ${code} had ${words(before)}, and now has ${words(after)}`,
          ],
        ];
  });
  if (old.schema && next.schema)
    return [
      ...moved,
      ...outputFindings(old.schema, next.schema, 'the body of an error on a route'),
    ];
  if (!old.schema && !next.schema) return moved;
  return [
    ...moved,
    ['breaking', `errors on routes are ${next.schema ? 'no longer' : 'now'} problems (RFC 9457)`],
  ];
}
