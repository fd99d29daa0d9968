/** The changes to one method. */
import { fieldsOf } from '../../argv/fields.js';
import { ruleMessage } from '../../core/validate/rule-messages.js';
import type { MethodManifest, RelationManifest } from '../../manifest/manifest.types.js';
import { paramsOf, paramsSchema } from '../../manifest/params-schema.js';
import { Comparison } from './compare.js';
import { ruleDrifts } from './constraints.js';
import { headerFindings, timeoutFindings } from './diff-policies.js';
import { routeFindings } from './diff-routes.js';
import { type Finding, findingsOf, outputFindings, rootShape } from './findings.js';
import type { Shape } from './shapes.js';

/** One object schema for each signature. */
function signatureShapes({
  signatures = [{ params: [], set: {} }],
  ...method
}: MethodManifest): Shape[] {
  return signatures.map(({ params }) =>
    rootShape(paramsSchema({ ...method, params: [...method.params, ...params] })),
  );
}

function commandLineFindings(before: MethodManifest, after: MethodManifest): Finding[] {
  const fields = new Map(
    fieldsOf(paramsSchema(after)).map((field) => [field.keys.join('.'), field]),
  );
  return fieldsOf(paramsSchema(before)).flatMap((was) => {
    const name = was.keys.join('.');
    const now = fields.get(name);
    if (!now) return [];
    const missing = (aliases: string[] = [], others: string[] = []): string[] =>
      aliases.filter((alias) => !others.includes(alias));
    const found: (Finding | false | undefined)[] = [
      ...missing(was.aliases, now.aliases).map(
        (alias): Finding => ['breaking', `has lost the alias ${alias}`],
      ),
      ...missing(now.aliases, was.aliases).map(
        (alias): Finding => ['compatible', `has the new alias ${alias}`],
      ),
      was.position !== now.position && [
        was.position === undefined ? 'compatible' : 'breaking',
        `has moved from position ${was.position ?? 'none'} to ${now.position ?? 'none'}`,
      ],
      (was.deprecated === undefined) !== (now.deprecated === undefined) && [
        'compatible',
        now.deprecated === undefined ? 'is no longer deprecated' : 'is deprecated',
      ],
      was.greedy && !now.greedy && ['breaking', 'is no longer greedy'],
      was.source !== now.source && ['breaking', `is now read from ${now.source ?? 'its argument'}`],
      was.shape === 'flag' &&
        now.shape !== 'flag' && ['breaking', 'is no longer a flag on a command line'],
    ];
    return found.flatMap((one): Finding[] =>
      one ? [[one[0], `parameter ${name} ${one[1]}`]] : [],
    );
  });
}

function relationFindings(before: MethodManifest, after: MethodManifest): Finding[] {
  const known = new Set(paramsOf(before).map(({ name }) => name));
  const textOf = ({ rule, names }: RelationManifest): string => ruleMessage(rule, names, '');
  const [olds = [], news = []] = [before.relations, after.relations];
  function isImpliedByOld({ rule, names }: RelationManifest): boolean {
    const given = names.filter((name) => known.has(name));
    const alike = olds.filter((old) => old.rule === rule).map((old) => old.names);
    if (rule === 'at_least_one')
      return alike.some((old) => old.every((name) => names.includes(name)));
    const isImplied = alike.some((old) =>
      (rule === 'exclusive' ? given : names).every((name) => old.includes(name)),
    );
    return isImplied || given.length < (rule === 'exclusive' ? 2 : 1);
  }
  const without = (list: RelationManifest[], others: RelationManifest[]): RelationManifest[] =>
    list.filter((one) => !others.map(textOf).includes(textOf(one)));
  return [
    ...without(news, olds).map(
      (one): Finding => [
        isImpliedByOld(one) ? 'compatible' : 'breaking',
        `has the new rule: ${textOf(one)}`,
      ],
    ),
    ...without(olds, news).map(
      (one): Finding => ['compatible', `no longer has the rule: ${textOf(one)}`],
    ),
    ...ruleDrifts(before.checks, after.checks).map(
      (drift): Finding =>
        drift === 'widened'
          ? ['compatible', 'has lost a check across parameters']
          : ['review', 'has a new or changed check across parameters'],
    ),
  ];
}

function errorFindings(
  { errors: olds = [] }: MethodManifest,
  { errors: news = [] }: MethodManifest,
): Finding[] {
  const gone = olds.filter(({ code }) => !news.some((now) => now.code === code));
  return [
    ...gone.map(({ code }): Finding => ['compatible', `no longer throws ${code}`]),
    ...news.flatMap(({ code, status, data }): Finding[] => {
      const was = olds.find((old) => old.code === code);
      if (!was) return [['review', `may now throw ${code}`]];
      const moved: Finding[] =
        was.status === status
          ? []
          : [['breaking', `error ${code} had the status ${was.status}, and now has ${status}`]];
      return [...moved, ...outputFindings(was.data, data, `the data of ${code}`)];
    }),
  ];
}

/** For each trait of a method, the finding when it is gained and when it is lost. */
const MARKS: readonly [has: (method: MethodManifest) => unknown, gained: Finding, lost: Finding][] =
  [
    [
      (method) => method.async,
      ['breaking', 'is now async'],
      ['review', 'is no longer async, so a call gives no promise'],
    ],
    [
      (method) => method.stream,
      ['breaking', 'is now a stream'],
      ['breaking', 'is no longer a stream'],
    ],
    [
      (method) => method.internal,
      ['breaking', 'is now internal, so remote callers cannot call it'],
      ['compatible', 'is no longer internal'],
    ],
    [
      (method) => method.readonly,
      ['compatible', 'is now readonly'],
      ['breaking', 'is no longer readonly'],
    ],
    [
      (method) => method.dryRun || method.readonly,
      ['compatible', 'now takes a dry run'],
      ['breaking', 'no longer takes a dry run'],
    ],
    [
      (method) => method.undoable,
      ['compatible', 'is now undoable'],
      ['breaking', 'is no longer undoable'],
    ],
    [
      (method) => method.otherParams,
      ['compatible', 'now takes parameters of any name'],
      ['breaking', 'no longer takes parameters of any name'],
    ],
    [
      (method) => method.deprecated !== undefined,
      ['compatible', 'is deprecated'],
      ['compatible', 'is no longer deprecated'],
    ],
  ];

export function diffMethod(before: MethodManifest, after: MethodManifest): Finding[] {
  const [format = 'text', newFormat = 'text'] = [before.format, after.format];
  return [
    ...MARKS.flatMap(([has, gained, lost]) =>
      !has(before) === !has(after) ? [] : [has(after) ? gained : lost],
    ),
    ...findingsOf(
      new Comparison('input').unions(signatureShapes(before), signatureShapes(after)),
      'input',
      (path) => (path ? `parameter ${path}` : 'the call'),
    ),
    ...((after.middleware ?? 0) > (before.middleware ?? 0)
      ? [['review', 'runs behind more middleware'] as const]
      : []),
    ...headerFindings(before, after),
    ...timeoutFindings(before, after),
    ...routeFindings(before, after),
    ...commandLineFindings(before, after),
    ...relationFindings(before, after),
    ...outputFindings(before.returns, after.returns, 'the result'),
    ...errorFindings(before, after),
    ...(format === newFormat
      ? []
      : [
          ['breaking', `printed ${format} on a command line, and now prints ${newFormat}`] as const,
        ]),
  ];
}
