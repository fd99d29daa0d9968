/** Which operations a document lists, at which paths and under which ids. */
import type { Segment } from '../../core/declare/route.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { holdsSecret } from '../../manifest/options.js';
import { paramsSchema } from '../../manifest/params-schema.js';
import {
  type Address,
  declaredAddresses,
  defaultAddresses,
  findAddress,
} from '../manual/addresses.js';
import { toIdentifier, UniqueNames } from './identifiers.js';

export interface Operation extends Address {
  readonly id: string;
  /** Its key under `paths`. */
  readonly template: string;
  /** For each segment that is a parameter, its name in the template. */
  readonly variables: readonly string[];
  /** The first of its method. */
  readonly isMain: boolean;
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

/** Returns a function that gives the addresses to list for a method. */
function addressChooser(whole: Manifest): (method: MethodManifest) => Address[] {
  const routes = declaredAddresses(whole);
  const plainSlots = new Set(routes.filter((route) => !takesRest(route)).map(slotOf));
  const byMethod = new Map<string, Address[]>();
  for (const route of routes) {
    // A generated client escapes slashes, so its request would go to the route with `{name}`.
    if (takesRest(route) && plainSlots.has(slotOf(route))) continue;
    byMethod.set(route.method.fullName, [...(byMethod.get(route.method.fullName) ?? []), route]);
  }
  const isCovered = ({ route, segments }: Address): boolean =>
    findAddress(
      routes,
      route.verb,
      segments.map(({ text }) => text),
    ) !== undefined;
  return (method) =>
    byMethod.get(method.fullName) ??
    defaultAddresses(method, whole.separator)
      // Query strings end up in logs, so a method that takes a secret is documented as POST only.
      .filter(({ route }) => route.verb === 'POST' || !holdsSecret(paramsSchema(method)))
      .filter((address) => !isCovered(address));
}

const toUrlSafe = (name: string): string => name.replace(/[^\w.~:/@!$&'()*+,;=-]+/gu, toIdentifier);

/** The operations of `shown`, which is `whole` or a part of it. */
export function operationsOf(shown: Manifest, whole: Manifest): Operation[] {
  const addressesOf = addressChooser(whole);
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
      };
    }),
  );
}
