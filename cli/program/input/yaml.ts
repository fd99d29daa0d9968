/**
 * Reads YAML in linear time. The library's own check for duplicate keys and its lookup of anchors
 * are quadratic, so it only builds the nodes, and the values are made here.
 */
import type { CollectionTag, Node, Pair, Scalar } from 'yaml';
import { MAX_DEPTH } from '../../../src/core/values/limits.js';
import { isHash } from '../../../src/core/values/type-guards.js';
import { DIGITS } from '../../../src/manifest/values/scalars.js';
import { Text } from '../../../src/manifest/values/text.js';
import { positionIn, SyntaxProblem } from '../../../src/text/json-syntax.js';
import { requireYaml } from '../../../src/text/text-libraries.cjs';

const SET = 'tag:yaml.org,2002:set';
const ORDERED_MAP = 'tag:yaml.org,2002:omap';
const UNCHECKED_MAP: CollectionTag = { tag: ORDERED_MAP, collection: 'seq', resolve: (seq) => seq };

/** Blocks a billion laughs attack: aliases may add this many values, and ten for each character. */
const MAX_EXPANSION = 1_000_000;

export const TOO_DEEP = `it nests more than ${MAX_DEPTH} levels deep`;

export const isInexact = (text: string): boolean =>
  DIGITS.test(text) && !Number.isSafeInteger(Number(text));

/** A bare scalar stays text until its declared type is known: `007` and `no` may be strings. */
function scalarValue({ type, tag, value, source = '' }: Scalar): unknown {
  if (type !== 'PLAIN' || tag || value === null) return value;
  return new Text(source, isInexact(source) ? source : value);
}

/** Throws a `SyntaxProblem`. */
export function parseYaml(given: string): unknown {
  const { parseAllDocuments, isAlias, isMap, isPair, isScalar, isSeq } = requireYaml();
  const text = given.replace(/\r(?!\n)/g, '\n');
  const problem = (offset: number | undefined, reason: string, quoting?: string): SyntaxProblem =>
    new SyntaxProblem(
      `is not valid YAML at ${positionIn(text, offset ?? 0)}${reason && `: ${reason}`}`,
      quoting,
    );
  const documents = parseAllDocuments(text, {
    logLevel: 'silent',
    stringKeys: true,
    prettyErrors: false,
    uniqueKeys: false,
    customTags: (tags) => [UNCHECKED_MAP, ...tags],
  });
  const [document, second] = documents.filter(
    ({ contents, errors }) =>
      errors.length > 0 ||
      !(isScalar(contents) && contents.type === 'PLAIN' && contents.source === ''),
  );
  const [error] = document?.errors ?? [];
  if (error?.code === 'RESOURCE_EXHAUSTION') throw problem(error.pos[0], TOO_DEEP);
  if (error) throw problem(error.pos[0], '', error.message);
  // The library drops a tag that it cannot apply, and so would read `password: !abc` as empty.
  const tag = document?.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (tag)
    throw problem(
      tag.pos[0],
      'a tag is unknown or does not suit its value. Text that starts with ! needs quotes',
    );
  if (second) throw problem(second.range[0], 'a second document starts here. Give one at a time');

  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node>();
  const anchored = new Set<Node>();
  let room = MAX_EXPANSION + 10 * text.length;

  /** An alias is expanded to a copy, so a later option that sets a key changes only one place. */
  function follow(node: Node): Node {
    if (isAlias(node)) {
      const target = targets.get(node) ?? anchors.get(node.source);
      if (!target) throw problem(node.range?.[0], 'an alias has no anchor before it');
      targets.set(node, target);
      return target;
    }
    if (node.anchor && !anchored.has(node)) {
      anchored.add(node);
      anchors.set(node.anchor, node);
    }
    return node;
  }

  function entriesOf(
    pairs: readonly Pair<unknown, unknown>[],
    depth: number,
  ): Map<string, unknown> {
    const entries = new Map<string, unknown>();
    const own = new Set<string>();
    for (const pair of pairs) {
      const key = isScalar(pair.key) ? pair.key : undefined;
      if (key) follow(key);
      const name = String(key?.value ?? '');
      if (own.has(name)) throw problem(key?.range?.[0], 'keys must be unique');
      const value = convert(pair.value, depth + 1);
      const merged = name === '<<' && key?.type === 'PLAIN' ? [value].flat() : undefined;
      if (merged?.every(isHash)) {
        for (const [inner, item] of merged.flatMap((hash) => Object.entries(hash)))
          if (!entries.has(inner)) entries.set(inner, item);
      } else {
        own.add(name);
        entries.set(name, value);
      }
    }
    return entries;
  }

  function convert(item: unknown, depth: number): unknown {
    if (isPair(item)) return Object.fromEntries(entriesOf([item], depth));
    if (!isAlias(item) && !isScalar(item) && !isMap(item) && !isSeq(item)) return null;
    const node = follow(item);
    const offset = item.range?.[0];
    room -= 1 + (isScalar(node) ? (node.source?.length ?? 0) / 16 : 0);
    if (room < 0) throw problem(offset, 'its aliases expand to too many values');
    if (isScalar(node)) return scalarValue(node);
    if (depth >= MAX_DEPTH) throw problem(offset, TOO_DEEP);
    if (isMap(node)) {
      const entries = entriesOf(node.items, depth);
      return node.tag === SET
        ? new Set(Array.from(entries.keys(), (key) => new Text(key)))
        : Object.fromEntries(entries);
    }
    const items = isSeq(node) ? node.items : [];
    if (node.tag !== ORDERED_MAP) return items.map((one) => convert(one, depth + 1));
    const pairs = items.flatMap((one) => {
      if (isMap(one) && one.items.length === 1) return one.items;
      throw problem(offset, 'each item of an ordered map must be one key and its value');
    });
    return new Map(Array.from(entriesOf(pairs, depth), ([key, value]) => [new Text(key), value]));
  }

  return convert(document?.contents, 0);
}
