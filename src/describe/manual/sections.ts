/** What the manual says of a method, in no particular format. */

import { ruleMessage } from '../../core/validate/rule-messages.js';
import type {
  ErrorManifest,
  Manifest,
  MethodManifest,
  SignatureManifest,
} from '../../manifest/manifest.types.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { say, sayMessage } from '../../text/language/say.js';
import { routeName, schemeFacts } from './access.js';
import { showValue } from './constraints.js';
import { type Entry, paramEntry, valueEntry } from './entries.js';
import { placeEntries } from './places.js';
import type { Wording } from './wording.js';

export interface Section {
  readonly title: string;
  /** Plain text that follows the title. */
  readonly text?: string | undefined;
  /** The named types that the text mentions. */
  readonly types?: Entry['types'];
  /** An author's Markdown. */
  readonly markdown?: string | undefined;
  readonly entries?: readonly Entry[] | undefined;
  /** Lines to show exactly as they are. */
  readonly samples?: readonly {
    readonly language: 'ts' | 'sh';
    readonly code: string;
    /** The options of a command whose values are JSON. */
    readonly jsonOptions?: readonly string[] | undefined;
    /** The reader must fill it in, so it has no prompt: a command after a prompt runs as printed. */
    readonly isTemplate?: boolean;
  }[];
}

/** A description without the indentation that a template literal gives it. */
export function dedent(description: string): string {
  const [first = '', ...rest] = description.trim().split(/\r?\n/);
  const margins = rest.filter((line) => line.trim()).map((line) => line.search(/\S/));
  // Text that starts right after the opening quote has no indentation of its own, so use the other lines' smallest.
  const own = /^\s*\n([ \t]*)/.exec(description)?.[1]?.length ?? Math.min(...margins);
  const margin = Math.min(own, ...margins);
  return [first, ...rest.map((line) => line.slice(margin).trimEnd())].join('\n');
}

function resultSection(
  { returns = {}, stream, resultDescription }: MethodManifest,
  wording: Wording,
): Section {
  const { facts, types, description, entries } = valueEntry(say('result'), returns, wording);
  const text = stream ? say('stream of {0}', facts) : facts;
  return { title: 'Return type', text, types, markdown: resultDescription ?? description, entries };
}

function signatureSection(
  { params, set }: SignatureManifest,
  index: number,
  wording: Wording,
): Section {
  const values = Object.entries(set).map(([name, value]) =>
    say('{0} to {1}', name, showValue(value)),
  );
  const text = values.length > 0 ? say('sets {0}', values.join(', ')) : undefined;
  return {
    title: say('Signature {0}', index + 1),
    text,
    entries: params.map((param) => paramEntry(param, wording)),
  };
}

/** `nameOf` lets a command line call each parameter by its option. */
export function relationSections(
  { relations = [], checks = [] }: MethodManifest,
  nameOf = (name: string): string => name,
): Section[] {
  const texts = [
    ...relations.map(({ rule, names }) => sayMessage(ruleMessage(rule, names.map(nameOf), ''))),
    ...checks.map(({ text }) => text),
  ];
  return texts.map((text) => ({ title: 'Rule', text }));
}

export function routeSections(method: MethodManifest): Section[] {
  return (method.routes ?? []).map((route) => ({
    title: 'Route',
    text: `${routeName(route)}${route.status ? `, ${say('status {0}', route.status)}` : ''}`,
    entries: placeEntries(method),
  }));
}

/** One section for each guard. A caller must satisfy them all. */
function securitySections({ security = [] }: MethodManifest, api: Manifest): Section[] {
  return security.map(({ schemes, optional }) => ({
    title: 'Security',
    text: `${say(optional ? 'optional' : 'required')}${schemes.length > 1 ? `, ${say('any one of these')}` : ''}`,
    entries: schemes.map((term) => {
      const scheme = ownValue(api.securitySchemes, term);
      return { term, facts: scheme ? schemeFacts(scheme) : '', description: scheme?.description };
    }),
  }));
}

/** Who may call a method, and what they send beside its parameters. */
export function accessSections(method: MethodManifest, api: Manifest, wording: Wording): Section[] {
  const { internal, headers } = method;
  return dropEmpty([
    internal && { title: 'Internal', text: say('not offered to remote callers') },
    ...securitySections(method, api),
    headers && { title: 'Headers', entries: headers.map((one) => paramEntry(one, wording)) },
  ]);
}

/** `outcome` says how the error shows itself, such as `status 404`. */
function errorEntry(
  { code, description, data }: ErrorManifest,
  outcome: string,
  wording: Wording,
): Entry {
  if (!data) return { term: code, facts: outcome, description };
  const value = valueEntry(code, data, wording);
  const facts = `${outcome}, ${say('data: {0}', value.facts)}`;
  const both = [description, value.description].filter(Boolean).join('\n\n');
  return { ...value, term: code, facts, description: both };
}

function statusFact(
  { code, status }: ErrorManifest,
  { routes }: MethodManifest,
  api: Manifest,
): string {
  const onRoute = ownValue(routes && api.routeErrors?.status, code) ?? status;
  return say(
    'status {0}',
    onRoute === status ? status : say('{0} ({1} on a route)', status, onRoute),
  );
}

function describeMarks({ readonly, dryRun, undoable, middleware }: MethodManifest): string {
  const labels = [
    readonly && say('read-only'),
    dryRun && say('supports a dry run'),
    undoable && say('can be undone'),
    middleware && say('runs behind middleware'),
  ];
  return labels.filter(Boolean).join(', ');
}

function dropEmpty(sections: readonly (Section | false | '' | undefined)[]): Section[] {
  return sections.filter((section) => typeof section === 'object');
}

interface ErrorOptions {
  /** Errors that the method does not declare. */
  readonly more?: readonly Entry[];
  /** How an error shows itself, if not by its status. */
  readonly outcomeOf?: ((error: ErrorManifest) => string) | undefined;
}

/** The sections after the parameters: result, errors, timeout, marks, tags and meta. */
export function outcomeSections(
  method: MethodManifest,
  api: Manifest,
  wording: Wording,
  { more = [], outcomeOf = (error) => statusFact(error, method, api) }: ErrorOptions = {},
): Section[] {
  const { returns, stream, errors = [], timeout, tags, meta } = method;
  const entries = [...errors.map((error) => errorEntry(error, outcomeOf(error), wording)), ...more];
  return dropEmpty([
    (returns || stream) && resultSection(method, wording),
    entries.length > 0 && { title: 'Errors', entries },
    timeout !== undefined && { title: 'Timeout', text: `${timeout} ms` },
    describeMarks(method) && { title: 'Marks', text: describeMarks(method) },
    tags && { title: 'Tags', text: tags.join(', ') },
    meta && {
      title: 'Meta',
      entries: Object.entries(meta).map(([term, value]) => ({ term, facts: showValue(value) })),
    },
  ]);
}

/** The advice of a deprecated method, followed by its dates. */
export function deprecationText({ deprecated, deprecatedSince, sunset }: MethodManifest): string {
  const dates = [
    deprecatedSince && say('since {0}', deprecatedSince),
    sunset && say('may be removed from {0}', sunset),
  ]
    .filter(Boolean)
    .join(', ');
  return deprecated && dates ? `${deprecated} (${dates})` : deprecated || dates;
}

export function introSections(method: MethodManifest): Section[] {
  const { description, deprecated } = method;
  return dropEmpty([
    description && { title: 'Description', markdown: description },
    deprecated !== undefined && { title: 'Deprecated', text: deprecationText(method) },
  ]);
}

/** The parameters, the signatures, and the rules between them. */
export function paramSections(method: MethodManifest, wording: Wording): Section[] {
  const { params, signatures = [] } = method;
  return dropEmpty([
    params.length > 0
      ? { title: 'Parameters', entries: params.map((param) => paramEntry(param, wording)) }
      : signatures.length === 0 && { title: 'Parameters', text: say('none') },
    ...signatures.map((signature, index) => signatureSection(signature, index, wording)),
    ...relationSections(method),
  ]);
}
