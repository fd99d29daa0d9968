/** One operation: a method at one of its addresses. */

import { unlessEmpty } from '../../manifest/compact.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { sayLabel } from '../../text/language/say.js';
import { summaryOf } from '../../text/summary.js';
import type { Manual } from '../manual/manual.js';
import { dedent, deprecationText, relationSections } from '../manual/sections.js';
import type { Operation } from './paths.js';
import { requestOf } from './request.js';
import { responsesOf } from './responses.js';
import type { Components } from './schemas/components.js';

/** A caller needs a scheme of every guard, while OpenAPI lists the combinations that would do. */
function securityOf({ security }: MethodManifest): object[] | undefined {
  if (!security) return undefined;
  let combinations: string[][] = [[]];
  for (const { schemes, optional } of security) {
    const longer = combinations.flatMap((names) => [
      ...schemes.map((scheme) => [...new Set([...names, scheme])].sort()),
      ...(optional ? [names] : []),
    ]);
    combinations = [...new Map(longer.map((names) => [names.join(), names])).values()];
  }
  return combinations.map((names) => Object.fromEntries(names.map((name) => [name, []])));
}

export function operationObject(
  operation: Operation,
  { manifest, sectionsOf }: Manual,
  components: Components,
): object {
  const { method, id, isMain } = operation;
  const { name, fullName, deprecated, timeout } = method;
  const advice = deprecationText(method);
  const paragraphs = [
    dedent(method.description ?? '')
      .replace(/.*/, '')
      .trim(),
    ...relationSections(method).map(({ title, text }) => `${sayLabel(title)} ${text}`),
    timeout && `${sayLabel('Timeout')} ${timeout} ms`,
    advice && `${sayLabel('Deprecated')} ${advice}`,
  ];
  const samples = isMain ? sectionsOf(method).flatMap((section) => section.samples ?? []) : [];
  return {
    operationId: id,
    tags: [fullName.slice(0, -name.length - manifest.separator.length)],
    summary: summaryOf(method.description) || fullName,
    description: paragraphs.filter(Boolean).join('\n\n') || undefined,
    deprecated: deprecated !== undefined || undefined,
    security: securityOf(method),
    ...requestOf(operation, manifest, components),
    responses: responsesOf(operation, manifest, components),
    'x-codeSamples': unlessEmpty(
      samples.map(({ language, code }) => ({
        lang: language === 'ts' ? 'TypeScript' : 'Shell',
        source: code,
      })),
    ),
  };
}
