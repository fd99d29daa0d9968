/** Finds the declared route of a request. */

import { type Segment, segmentsOf } from '../../../core/declare/route.js';
import { BadRequest } from '../../../core/errors/errors.js';
import type { Fields } from '../../../endpoint/endpoint.types.js';
import type {
  JsonSchema,
  MethodManifest,
  RouteManifest,
} from '../../../manifest/manifest.types.js';
import { paramsOf } from '../../../manifest/params-schema.js';
import {
  elementShapes,
  preprocesses,
  presentShapes,
  typeOf,
} from '../../../manifest/schema-reading.js';
import { normalizeSegment } from './paths.js';

export interface Route extends RouteManifest {
  readonly method: MethodManifest;
  /** The parameters in its path, each with its place among the segments. */
  readonly params: readonly (Segment & { readonly index: number; readonly list: ListKind })[];
}

/** What a parameter is a list of, if commas divide it. */
type ListKind = 'texts' | 'values' | undefined;

const isText = (shape: JsonSchema): boolean => ['string', 'any'].includes(typeOf(shape));

function listKindOf(method: MethodManifest, name: string): ListKind {
  const root = paramsOf(method).find((param) => param.name === name)?.schema ?? {};
  const shapes = presentShapes(root, root);
  if (shapes.some((shape) => isText(shape) || preprocesses(shape))) return undefined;
  if (!shapes.some(({ type }) => type === 'array')) return undefined;
  const elements = elementShapes({ schema: root, root });
  const isFlat = !elements.some(({ type }) => type === 'object' || type === 'array');
  if (!isFlat) return undefined;
  return elements.some((shape) => typeOf(shape) === 'string') ? 'texts' : 'values';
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
    const route = { verb, path, ...(status && { status }), method, params };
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

/** A list is split before it is decoded, so that `%2C` is a comma inside a text. Other values may be JSON. */
function splitList(written: string, list: ListKind): string[] {
  if (!list || (list === 'values' && /^(\[|\{|%[57]b)/i.test(written))) return [written];
  return written.split(',');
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
