/** Finds the declared route of a request. */

import { type Segment, segmentsOf } from '../../../core/declare/route.js';
import { BadRequest } from '../../../core/errors/errors.js';
import type { Fields } from '../../../endpoint/endpoint.types.js';
import type { MethodManifest, RouteManifest } from '../../../manifest/manifest.types.js';
import { type ListKind, listKindOf, splitList } from './lists.js';
import { normalizeSegment } from './paths.js';
import { type Places, placesOf } from './places.js';

export interface Route extends RouteManifest {
  readonly method: MethodManifest;
  /** The parameters in its path, each with its place among the segments. */
  readonly params: readonly (Segment & { readonly index: number; readonly list: ListKind })[];
  readonly places: Places | undefined;
}

/** The routes of one verb that share the segments so far. */
interface Branch {
  readonly fixed: Map<string, Branch>;
  param?: Branch;
  rest?: Route;
  route?: Route;
}

const newBranch = (): Branch => ({ fixed: new Map() });

/** A fixed segment wins over a parameter, and that over the rest of the path. No branch is tried twice. */
function search(branch: Branch, parts: readonly string[], at: number): Route | undefined {
  const part = parts[at];
  if (part === undefined) return branch.route;
  const fixed = branch.fixed.get(part.includes('%') ? normalizeSegment(part) : part);
  return (
    (fixed && search(fixed, parts, at + 1)) ??
    (part === ''
      ? undefined
      : ((branch.param && search(branch.param, parts, at + 1)) ?? branch.rest))
  );
}

export class Router {
  readonly #roots = new Map<string, Branch>();

  constructor(methods: readonly MethodManifest[]) {
    for (const method of methods) for (const route of method.routes ?? []) this.#add(route, method);
  }

  get hasRoutes(): boolean {
    return this.#roots.size > 0;
  }

  #add(declared: RouteManifest, method: MethodManifest): void {
    const segments = segmentsOf(declared.path);
    const params = segments
      .map((segment, index) => ({ ...segment, index: index + 1 }))
      .filter(({ kind }) => kind !== 'fixed')
      .map((segment) => ({ ...segment, list: listKindOf(method, segment.text) }));
    let branch = this.#roots.get(declared.verb) ?? newBranch();
    this.#roots.set(declared.verb, branch);
    for (const { kind, text } of segments) {
      if (kind === 'rest') break;
      const next: Branch =
        (kind === 'param' ? branch.param : branch.fixed.get(text)) ?? newBranch();
      if (kind === 'param') branch.param = next;
      else branch.fixed.set(text, next);
      branch = next;
    }
    const { verb, path, status } = declared;
    const places = placesOf(method, verb);
    const route = { verb, path, ...(status && { status }), method, params, places };
    branch[segments.at(-1)?.kind === 'rest' ? 'rest' : 'route'] = route;
  }

  /** A GET route also answers HEAD. */
  find(verb: string, path: string): Route | undefined {
    const root = this.#roots.get(verb);
    const found = root && search(root, path.split('/'), 1);
    return found ?? (verb === 'HEAD' ? this.find('GET', path) : undefined);
  }

  verbsAt(path: string): string[] {
    return [...new Set([...this.#roots.keys(), 'HEAD'])].filter((verb) => this.find(verb, path));
  }
}

function decodeSegment(written: string): string {
  try {
    return written.includes('%') ? decodeURIComponent(written) : written;
  } catch {
    throw new BadRequest('The path is not percent-encoded UTF-8');
  }
}

/** The path is split before it is decoded, so that `%2F` is a slash inside a value. */
export function pathFields({ params }: Route, path: string): Fields | undefined {
  if (params.length === 0) return undefined;
  const parts = path.split('/');
  const fields = new Map<string, string[]>();
  for (const { kind, text, index, list } of params) {
    const written = kind === 'rest' ? parts.slice(index).join('/') : (parts[index] ?? '');
    fields.set(text, splitList(written, list).map(decodeSegment));
  }
  return fields;
}
