/** The parameters that one source gives: a config section, the environment, or the arguments. */

import { type Field, takesFiles } from '../../../src/argv/fields.js';
import type { Reading } from '../../../src/argv/option-table.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isHash } from '../../../src/core/values/type-guards.js';
import { holdsSecret } from '../../../src/manifest/options.js';
import {
  elementShapes,
  isPreprocessed,
  ownValue,
  typeOf,
} from '../../../src/manifest/schema-reading.js';
import { readBoolean } from '../../../src/manifest/values/scalars.js';
import { Text } from '../../../src/manifest/values/text.js';
import { SyntaxProblem } from '../../../src/text/json-syntax.js';
import { parseAs, parseJsonOrYaml, parseList } from './structured.js';

type Hash = Record<string, unknown>;

/** The name of a file, or `-` for standard input, that holds the value. */
export class Source extends Text {
  readonly field: Field;

  constructor(name: string, field: Field) {
    super(name);
    this.field = field;
  }
}

/** An argument for a `z.preprocess`, which is not parsed. Repeated for a list or a hash, it makes a list. */
class Word extends Text {}

function negated(text: string, { schema, root }: Field): unknown {
  const flag = readBoolean(text);
  if (flag === undefined) return new Text(text);
  return isPreprocessed(schema, root) ? new Word(String(!flag)) : !flag;
}

/** Throws if the text could not be parsed. `label` says where it came from. */
export function rejectBroken<TValue>(
  parsed: TValue | SyntaxProblem,
  field: Field,
  label: string,
): TValue {
  if (!(parsed instanceof SyntaxProblem)) return parsed;
  throw new BadRequest(
    `${label} ${holdsSecret(field.root) ? parsed.withoutQuote : parsed.message}.`,
  );
}

function namesSource({ source }: Field, text: string): boolean {
  return source === 'file' || (source === 'stdin' && text === '-');
}

/** One element, or a whole list in brackets. An option for a list of strings never holds a list. */
function parseElements(text: string, field: Field, mayBeList: boolean): unknown[] | SyntaxProblem {
  const shapes = elementShapes(field);
  const isLiteral = !mayBeList && shapes.some((shape) => typeOf(shape) === 'string');
  const list = isLiteral ? undefined : parseList(text);
  if (!Array.isArray(list)) return list ?? [new Text(text)];
  const isOneRow = shapes.every(({ type }) => type === 'array') && !list.every(Array.isArray);
  return isOneRow ? [list] : list;
}

function parseHash(text: string): unknown {
  const [, key, value = ''] = /^(?![\s{]|[^=]*: )([^=]+)=(.*)$/s.exec(text) ?? [];
  const hash = key === undefined ? parseJsonOrYaml(text) : { [key]: new Text(value) };
  const isBroken = hash instanceof SyntaxProblem && /^\s*[[{/]|\n/.test(text);
  return isHash(hash) || isBroken ? hash : new Text(text);
}

/** A path is never parsed, since a file's name may hold any character. A record takes `key=path`. */
function parsePath(text: string, field: Field): unknown {
  if (field.shape === 'list') return [new Source(text, field)];
  if (field.shape !== 'hash') return new Source(text, field);
  const [, key, path = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  return key === undefined ? new Text(text) : { [key]: new Source(path, field) };
}

/** Adds to what an earlier option gave, where the field's shape allows it. */
function appendValue(earlier: unknown, value: unknown, { shape }: Field): unknown {
  const isRepeatable = shape === 'list' || (shape === 'hash' && value instanceof Word);
  const [list, added] = [earlier, value].map((one) => (one instanceof Word ? [one] : one));
  if (isRepeatable && Array.isArray(list) && Array.isArray(added)) {
    for (const item of added) list.push(item);
    return list;
  }
  // Text that is no hash stays, to be rejected, so that a later option does not hide the mistake.
  const isMistake =
    earlier instanceof Text && !(earlier instanceof Source) && earlier.source !== 'null';
  if (shape === 'hash' && isMistake) return earlier;
  if (!(shape === 'hash' && isHash(earlier) && isHash(value))) return value;
  return Object.defineProperties(earlier, Object.getOwnPropertyDescriptors(value));
}

function hasValueAt(value: unknown, steps: Field['steps']): boolean {
  const inner = (hash: unknown, step: string | null): unknown =>
    isHash(hash) && step !== null ? ownValue(hash, step) : undefined;
  return steps.reduce(inner, value) !== undefined;
}

function setAtPath(
  container: unknown,
  steps: Field['steps'],
  value: unknown,
  field: Field,
): unknown {
  const [step, ...rest] = steps;
  if (step === undefined) return appendValue(container, value, field);
  if (step !== null) {
    const hash = isHash(container) ? container : {};
    hash[step] = setAtPath(ownValue(hash, step), rest, value, field);
    return hash;
  }
  const list: unknown[] = Array.isArray(container) ? container : [];
  const isRepeat =
    (field.shape === 'scalar' || field.shape === 'flag') && hasValueAt(list.at(-1), rest);
  list.push(
    setAtPath(isRepeat || !isHash(list.at(-1)) ? undefined : list.pop(), rest, value, field),
  );
  return list;
}

export class Layer {
  readonly params: Hash = {};
  /** What the user called each field, for messages. */
  readonly labels = new Map<Field, string>();

  set(field: Field, value: unknown, label: string): void {
    setAtPath(this.params, field.steps, value, field);
    this.labels.set(field, label);
  }

  /** `mayBeList` is for a place that cannot be repeated as easily as an option. */
  read(field: Field, reading: Reading, text: string, label: string, mayBeList = false): void {
    let value: unknown = new Text(text);
    if (reading === 'json' || reading === 'yaml') value = parseAs(reading, text);
    else if (reading === 'negated') value = negated(text, field);
    else if (takesFiles(field)) value = parsePath(text, field);
    else if (namesSource(field, text)) value = new Source(text, field);
    else if (isPreprocessed(field.schema, field.root)) value = new Word(text);
    else if (field.shape === 'list') value = parseElements(text, field, mayBeList);
    else if (field.shape === 'hash') value = parseHash(text);
    this.set(field, rejectBroken(value, field, label), label);
  }
}

/**
 * Merges sources, from the lowest precedence up. Hashes are merged key by key. Anything else, an
 * array too, is replaced by the higher source.
 */
export function mergeAll(sources: readonly unknown[]): unknown {
  const hashes = sources.slice(sources.findLastIndex((one) => !isHash(one)) + 1).filter(isHash);
  if (hashes.length < 2) return sources.at(-1);
  const values = new Map<string, unknown[]>();
  for (const hash of hashes) {
    for (const [key, value] of Object.entries(hash)) {
      const earlier = values.get(key);
      if (earlier) earlier.push(value);
      else values.set(key, [value]);
    }
  }
  return Object.fromEntries(Array.from(values, ([key, all]) => [key, mergeAll(all)]));
}

export function mergeParams(lower: unknown, higher: unknown): unknown {
  return mergeAll([lower, higher]);
}
