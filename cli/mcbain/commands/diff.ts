import { resolve } from 'node:path';
import { type Change, diffManifests } from '../../../src/describe/diff/diff-manifests.js';
import { narrowToTarget } from '../../../src/manifest/lookup.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { Page, type PageOptions } from '../../../src/text/page.js';
import { printableLine } from '../../../src/text/printable.js';
import { jsonText } from '../../program/output/data.js';
import { appearanceOf } from '../../terminal/appearance.js';
import { type Io, isClosedPipe, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { loadManifest } from '../locate/load-manifest.js';
import { isFile } from '../locate/places.js';
import { parseTarget } from '../locate/target.js';

const HEADINGS = { breaking: 'Breaking:', review: 'Needs review:', compatible: 'Compatible:' };

function changesText(changes: readonly Change[], appearance: PageOptions): string {
  const page = new Page(appearance);
  if (changes.length === 0) page.paragraph(0, 'No changes.');
  for (const [index, { level, where, message }] of changes.entries()) {
    if (level !== changes[index - 1]?.level) {
      page.gap();
      page.line(0, HEADINGS[level], 'heading');
    }
    page.line(2, `${where}:`, 'name', printableLine(message));
  }
  return String(page);
}

export async function run({ words, option, options }: Invocation, io: Io): Promise<number> {
  async function load(word: string | undefined): Promise<Manifest> {
    const target = parseTarget(
      word && isFile(resolve(io.cwd, word)) ? resolve(io.cwd, word) : word,
      undefined,
      io.cwd,
    );
    const manifest = await loadManifest(target, io.cwd, options('header'));
    return narrowToTarget(manifest, target.part);
  }
  const changes = diffManifests(await load(words[0]), await load(words[1]));
  const text =
    option('format') === 'json'
      ? jsonText(changes, true)
      : changesText(changes, await appearanceOf(io.stdout, io));
  // A closed pipe (EPIPE) must not change the exit code.
  await write(io.stdout, text).catch((error) => isClosedPipe(error) || Promise.reject(error));
  return changes.some(({ level }) => level === 'breaking') ? 1 : 0;
}
