/** Which operations a document lists, at which paths and under which ids. */
import type { Segment } from '../../core/declare/route.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { declaresSecret } from '../../manifest/options.js';
import { paramsSchema } from '../../manifest/params-schema.js';
import {
  type Address,
  declaredAddresses,
  defaultAddresses,
  findAddress,
} from '../manual/addresses.js';
import { toIdentifier, UniqueNames } from '../names/identifiers.js';

export interface Operation extends Address {
  readonly id: string;
  /** Its key under `paths`. */
  readonly template: string;
  /** For each segment that is a parameter, its name in the template. */
  readonly variables: readonly string[];
  /** The first of its method. */
  readonly isMain: boolean;
  /** A default address whose requests go to a route, unless they carry the header of mcbain's client. */
  readonly isCovered: boolean;
}

/** OpenAPI cannot tell `{name}` from `{+name}`, nor two paths apart by the names of their parameters. */
const shapeOf = ({ segments }: Address): string =>
  segments.map(({ kind, text }) => (kind === 'fixed' ? text : '{}')).join('/');

const slotOf = (address: Address): string => `${address.route.verb} ${shapeOf(address)}`;

const takesRest = ({ segments }: Address): boolean => segments.at(-1)?.kind === 'rest';

function templateOf(segments: readonly Segment[]): Pick<Operation, 'template' | 'variables'> {
  const names = new UniqueNames();
  const variables = segments.map(({ kind, text }) =>
    kind === 'fixed' ? '' : names.claim(toIdentifier(text)),
  );
  const parts = segments.map(({ kind, text }, index) =>
    kind === 'fixed' ? encodeURI(text) : `{${variables[index]}}`,
  );
  return { template: `/${parts.join('/')}`, variables };
}

function isCovered({ route, segments, isDefault }: Address, routes: readonly Address[]): boolean {
  const parts = segments.map(({ text }) => text);
  return isDefault && findAddress(routes, route.verb, parts) !== undefined;
}

/** Returns a function that gives the addresses to list for a method. */
function addressChooser(
  routes: readonly Address[],
  separator: string,
): (method: MethodManifest) => Address[] {
  const plainSlots = new Set(routes.filter((route) => !takesRest(route)).map(slotOf));
  const byMethod = new Map<string, Address[]>();
  for (const route of routes) {
    // A generated client escapes slashes, so its request would go to the route with `{name}`.
    if (takesRest(route) && plainSlots.has(slotOf(route))) continue;
    byMethod.set(route.method.fullName, [...(byMethod.get(route.method.fullName) ?? []), route]);
  }
  function isListed(address: Address): boolean {
    if (address.route.verb === 'POST') return !plainSlots.has(slotOf(address));
    // Query strings end up in logs, so a method that takes a secret is documented as POST only.
    return !isCovered(address, routes) && !declaresSecret(paramsSchema(address.method));
  }
  return (method) =>
    byMethod.get(method.fullName) ?? defaultAddresses(method, separator).filter(isListed);
}

const toUrlSafe = (name: string): string => name.replace(/[^\w.~:/@!$&'()*+,;=-]+/gu, toIdentifier);

/** The operations of `shown`, which is `whole` or a part of it. */
export function operationsOf(shown: Manifest, whole: Manifest): Operation[] {
  const routes = declaredAddresses(whole);
  const addressesOf = addressChooser(routes, whole.separator);
  const ids = new UniqueNames();
  const templates = new Map<string, ReturnType<typeof templateOf>>();
  return allMethods(shown).flatMap((method) =>
    addressesOf(method).map((address, index) => {
      const template = templates.get(shapeOf(address)) ?? templateOf(address.segments);
      templates.set(shapeOf(address), template);
      const isMain = index === 0;
      const suffix = isMain ? '' : whole.separator + address.route.verb.toLowerCase();
      return {
        ...address,
        ...template,
        id: ids.claim(toUrlSafe(method.fullName + suffix)),
        isMain,
        isCovered: isCovered(address, routes),
      };
    }),
  );
}
