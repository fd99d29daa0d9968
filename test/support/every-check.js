/**
 * Every check that a supported library exports, found by trying each export on each kind of value.
 * A check counts once it refuses a value that passes without it.
 */
import { keywords, type } from 'arktype';
import { Schema as Effect3 } from 'effect';
import { Schema as Effect4 } from 'effect4';
import * as valibot from 'valibot';
import * as zod4 from 'zod';
import * as mini from 'zod/mini';
import { z as zod3 } from 'zod3';

const DAY = new Date('2020-01-02');
const no = () => false;

const bounds = (bound) => [[bound], [bound, bound], [{ minimum: bound, maximum: bound }], []];
const refuse = (first, second) => (second ?? first).addIssue({ code: 'custom' });

/** What a check may take, by the kind of value. */
const ARGUMENTS = {
  string: [[2], ['a'], [], [/a/i], [no], [refuse], [['a']], [['md5']], ['md5'], [2, 3], ['en', 2]],
  number: [[0.3], ...bounds(2)],
  bigint: bounds(2n),
  date: bounds(DAY),
  array: [[2], [no], [2, 3], []],
  set: [[2], [2, 3]],
  object: [[2], [2, 3], [[['a']], no]],
  file: [[['a/b']]],
};

const TEXTS = [
  '',
  'a',
  'A',
  'ab',
  'a b',
  ' é?',
  'a b c d',
  '(e\u0301',
  'x@example.com',
  'xx@example.com',
];
const VALUES = {
  string: TEXTS,
  number: [-1, 0, 1, 2, 2.5, 7, 1e300, Infinity, Number.NaN],
  bigint: [-1n, 0n, 2n, 7n, 2n ** 70n],
  date: [new Date(0), DAY, new Date('2030-01-01'), new Date(Number.NaN)],
  array: [[], ['a', 'a'], ['a', 'b', 'c', 'd']],
  set: ['', 'ab', 'abcd'].map((text) => new Set(text)),
  object: [{}, { a: 'a', b: 'b' }, { a: 'a', b: 'b', c: 'c', d: 'd' }],
  file: [new File(['a'], 'a')],
};

function attempt(run) {
  try {
    return run();
  } catch {
    return undefined;
  }
}

/** Undefined if the check throws, as one may on the wrong kind of value. Zod then rejects a promise. */
function issuesOf(spec, value) {
  const verdict = attempt(() => spec['~standard'].validate(value));
  if (!(verdict instanceof Promise)) return verdict && (verdict.issues ?? []);
  verdict.catch(no);
  return undefined;
}

/** `add` gives a base one check. `bases` are by kind of value, and a second word tells two of a kind apart. */
function casesOf(names, bases, add, finish = (spec) => spec) {
  const kinds = Object.entries(bases).map(([kind, raw]) => {
    const base = finish(raw);
    const values = VALUES[kind.split(' ')[0]].filter((one) => issuesOf(base, one)?.length === 0);
    return { kind, raw, base, values };
  });
  const cases = names.flatMap((name) =>
    kinds.flatMap(({ kind, raw, base, values }) => {
      if (kind === 'file' && !name.startsWith('mime')) return [];
      for (const args of ARGUMENTS[kind.split(' ')[0]]) {
        const spec = attempt(() => finish(add(raw, name, args)));
        if (spec && values.some((value) => issuesOf(spec, value)?.length > 0))
          return [{ name, kind, base, spec }];
      }
      return [];
    }),
  );
  return { cases, untried: names.filter((name) => !cases.some((one) => one.name === name)) };
}

/** The exports that make something which passes a test. Classes, settings and async ones are not called. */
const makersOf = (library, test) =>
  Object.keys(library)
    .filter((name) => !/^([^a-z]|(set|delete)[A-Z]|config$)|Async$|Promise$/.test(name))
    .filter((name) =>
      Object.values(ARGUMENTS)
        .flat()
        .some((args) => attempt(() => test(library[name](...args)))),
    );

function valibotCases() {
  const v = { ...valibot };
  const names = makersOf(v, ({ kind, async }) => kind === 'validation' && !async);
  const bases = {
    string: v.string(),
    'string trimmed': v.pipe(v.string(), v.trim()),
    'string converted': v.pipe(v.string(), v.transform(String)),
    'string email': v.pipe(v.string(), v.email()),
    number: v.number(),
    bigint: v.bigint(),
    date: v.date(),
    array: v.array(v.string()),
    set: v.set(v.string()),
    object: v.looseObject({}),
    file: v.file(),
  };
  return casesOf(names, bases, (base, name, args) => v.pipe(base, v[name](...args)));
}

function zod4Cases(library) {
  const z = { ...library, ...library.iso, date: library.date, isoDate: library.iso.date };
  const names = makersOf(z, (made) =>
    /^(?!overwrite|describe|meta)./.test(made._zod.def.check ?? ''),
  );
  const bases = {
    string: z.string(),
    'string trimmed': z.string().check(z.trim()),
    'string email': z.email(),
    number: z.number(),
    bigint: z.bigint(),
    date: z.date(),
    array: z.array(z.string()),
    set: z.set(z.string()),
    object: z.looseObject({}),
    file: z.file(),
  };
  const never = z.never();
  const own = {
    property: ['a', never],
    properties: [{ a: never }],
    instanceof: [URL],
    check: [({ issues }) => issues.push({ code: 'custom' })],
  };
  return casesOf(names, bases, (base, name, args) => base.check(z[name](...(own[name] ?? args))));
}

function zod3Cases() {
  const z = zod3;
  const bases = {
    string: z.string(),
    'string trimmed': z.string().trim(),
    'string email': z.string().email(),
    number: z.number(),
    bigint: z.bigint(),
    date: z.date(),
    array: z.array(z.string()),
    set: z.set(z.string()),
  };
  const methods = Object.values(bases).flatMap((base) =>
    Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(base)))
      .filter(([name, { value }]) => value && !/^(_|constructor|setLimit)/.test(name))
      .map(([name]) => name),
  );
  const names = [...new Set(methods), 'refine', 'superRefine'];
  return casesOf(names, bases, (base, name, args) => base[name](...args));
}

function arkCases() {
  const namesIn = (module, path) =>
    Object.entries(module).flatMap(([name, inner]) => {
      if (typeof inner !== 'function') return namesIn(inner, `${path}.${name}`);
      return name === 'root' ? path : `${path}.${name}`;
    });
  const named = ['string', 'number'].flatMap((root) => namesIn(keywords[root], root).slice(1));
  const methods = `divisibleBy matching atLeast atMost moreThan lessThan atLeastLength atMostLength
    moreThanLength lessThanLength exactlyLength atOrAfter atOrBefore laterThan earlierThan narrow filter`;
  const bases = {
    string: type('string'),
    number: type('number'),
    date: type('Date'),
    array: type('string[]'),
  };
  return casesOf([...named, ...methods.split(/\s+/)], bases, (base, name, args) =>
    name.includes('.') ? name.startsWith(base.expression) && type(name) : base[name](...args),
  );
}

function effect3Cases() {
  const S = { ...Effect3 };
  const names = makersOf(S, (make) => make(S.String).ast._tag === 'Refinement');
  const bases = {
    string: S.String,
    number: S.Number,
    bigint: S.BigIntFromSelf,
    date: S.DateFromSelf,
    array: S.Array(S.String),
  };
  const add = (base, name, args) => base.pipe(S[name](...args));
  return casesOf(names, bases, add, S.standardSchemaV1);
}

function effect4Cases() {
  const S = { ...Effect4 };
  const names = makersOf(S, ({ _tag }) => _tag === 'Filter' || _tag === 'FilterGroup');
  const bases = {
    string: S.String,
    number: S.Number,
    bigint: S.BigInt,
    date: S.Date,
    array: S.Array(S.String),
    set: S.ReadonlySet(S.String),
    object: S.Record(S.String, S.String),
  };
  const own = { isPropertyNames: [S.Literal('z')] };
  const add = (base, name, args) => base.check(S[name](...(own[name] ?? args)));
  return casesOf(names, bases, add, S.toStandardSchemaV1);
}

/** By library: a function that gives its `cases`, and the checks that refused nothing as `untried`. */
export const LIBRARIES = {
  valibot: valibotCases,
  'Zod 4': () => zod4Cases(zod4),
  'Zod Mini': () => zod4Cases(mini),
  'Zod 3': zod3Cases,
  ArkType: arkCases,
  'Effect 3': effect3Cases,
  'Effect 4': effect4Cases,
};
