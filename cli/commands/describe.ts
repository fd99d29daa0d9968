import { narrow, select, splitTarget } from '../../src/manifest/lookup.js';
import { renderText } from '../../src/manual/text.js';
import { openEndpoint } from '../locate/open.js';
import { parseTarget, partOf } from '../locate/target.js';
import type { Invocation } from '../mcbain/commands.js';
import { appearanceOf } from '../terminal/appearance.js';
import { type Io, write } from '../terminal/io.js';

export async function run({ words, option, options }: Invocation, io: Io): Promise<number> {
  const wanted = parseTarget(words[0], option('api'), io.cwd);
  const manifest = (await openEndpoint(wanted, io.cwd, () => options('header'))).manifest();
  const target = partOf(wanted, manifest);
  const selection = select(manifest, splitTarget(target, manifest.separator));
  const text =
    option('format') === 'json'
      ? `${JSON.stringify(narrow(manifest, selection), null, 2)}\n`
      : renderText(manifest, { target, ...(await appearanceOf(io.stdout, io.env)) });
  await write(io.stdout, text);
  return 0;
}
