/** A change with its level, and the level of a change to a schema. */
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { Comparison, type Delta } from './compare.js';
import type { Shape } from './shapes.js';

export type Level = 'breaking' | 'review' | 'compatible';
export type Finding = readonly [level: Level, message: string];

export const rootShape = (schema: JsonSchema = {}): Shape => ({ schema, root: schema });

/** Input is contravariant and output covariant: narrowing a parameter or widening a result breaks callers. */
export function findingsOf(
  deltas: readonly Delta[],
  side: 'input' | 'output',
  subject: (path: string) => string,
): Finding[] {
  const levelOf = ({ effect }: Delta): Level => {
    if (effect === 'unsure') return 'review';
    return effect === 'removed' || effect === (side === 'input' ? 'narrowed' : 'widened')
      ? 'breaking'
      : 'compatible';
  };
  return deltas.map((one) => [levelOf(one), `${subject(one.path)} ${one.text}`]);
}

export function outputFindings(
  before: JsonSchema | undefined,
  after: JsonSchema | undefined,
  name: string,
): Finding[] {
  const deltas = new Comparison('output').values(rootShape(before), rootShape(after));
  return findingsOf(deltas, 'output', (path) => (path ? `field ${path} of ${name}` : name));
}
