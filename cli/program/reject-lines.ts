/** A call's rejects, each named as the user typed it. */

import type { Field } from '../../src/argv/fields.js';
import { placeholderOf } from '../../src/argv/positions.js';
import type { Issue } from '../../src/core/errors/rejects.types.js';
import { ruleMessage } from '../../src/core/validate/rule-messages.js';
import { ruleLabel } from '../../src/core/validate/rule-names.js';
import { say, sayMessage } from '../../src/text/language/say.js';
import type { CommandLine } from './input/command-line.js';
import type { Gathered } from './input/gather.js';

export type RejectLine = (issue: Issue) => string;

function leadsTo({ steps }: Field, path: Issue['path']): boolean {
  return steps.every((step, index) =>
    step === null ? typeof path[index] === 'number' : step === path[index],
  );
}

export function rejectLine(
  { table, method }: CommandLine,
  { labels, advice }: Gathered,
): RejectLine {
  const usual = (field: Field): string | undefined =>
    table.positional.includes(field) ? placeholderOf(field) : table.flagsOf(field)[0];

  return ({ path, rule, message }) => {
    const relation = method?.relations?.find((one) => ruleLabel(one.rule, one.names) === rule);
    if (relation)
      return sayMessage(
        ruleMessage(
          relation.rule,
          relation.names.map((name) => table.flagOfParam(name)),
          '',
        ),
      );
    const around = table.fields.filter((field) => leadsTo(field, path));
    const field = around.findLast((one) => labels.has(one)) ?? around.findLast(usual);
    const label = field && (labels.get(field) ?? usual(field));
    const rest = path.filter((_, index) => (field?.steps[index] ?? null) === null);
    const place =
      label && rest.length > 0
        ? say('{0} (at {1})', label, rest.join('.'))
        : (label ?? path.join('.'));
    const advised = advice.get(path.join('.'));
    const text = advised === undefined ? message : sayMessage(advised);
    return place ? say('{0}: {1}', place, text) : text;
  };
}
