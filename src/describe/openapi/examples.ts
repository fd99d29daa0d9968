import type { ExampleManifest, Json, MethodManifest } from '../../manifest/manifest.types.js';

/** An example that fails on purpose is left out, since tools check each against the schema. */
export function examplesOf(
  { examples = [] }: MethodManifest,
  pick: (example: ExampleManifest) => Json | undefined,
): object | undefined {
  const entries = examples.flatMap((example, index) => {
    const value = example.error ? undefined : pick(example);
    return value === undefined
      ? []
      : [[`example${index + 1}`, { summary: example.summary, value }]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
