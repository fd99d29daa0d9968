/** Examples with bytes. A network divides a byte stream anew, so only its whole content is compared. */
import { jsonOf } from '../../endpoint/output/json.js';
import type { ExampleManifest, Json } from '../../manifest/manifest.types.js';
import { EXAMPLES_WITH_FILES } from '../../manifest/method-manifest.js';
import { fromBase64 } from '../../manifest/values/base64.js';

/** The JSON form of a value, with each `Blob` read, or undefined if it has none. */
export async function readAsJson(value: unknown): Promise<Json | undefined> {
  try {
    return value === undefined ? undefined : JSON.parse(await jsonOf(value));
  } catch {
    return undefined;
  }
}

/** An example with the content of its files, which a manifest lacks. Only a local API has that. */
export async function withFiles(shown: ExampleManifest): Promise<ExampleManifest> {
  const declared = EXAMPLES_WITH_FILES.get(shown);
  if (!declared || declared.test === false) return shown;
  const { test: _, ...example } = shown;
  const result = await readAsJson(declared.result);
  const runnable = { ...example, ...(result !== undefined && { result }) };
  EXAMPLES_WITH_FILES.set(runnable, declared);
  return runnable;
}

/** The bytes of an expected result that is base64, or a list of such chunks. */
export function expectedBytes(result: Json | undefined): Blob | undefined {
  const chunks = [result].flat().map((one) => (typeof one === 'string' ? fromBase64(one) : null));
  return chunks.every((chunk) => !!chunk) ? new Blob(chunks) : undefined;
}
