/** The size of a one-method API and of its Fetch handler, minified by esbuild and gzipped, beside 0.2.0. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { createProject, ROOT } from '../project.js';
import { buildRelease } from '../releases.js';

const RELEASE = '0.2.0';

const FILES = {
  'library.js': `
    import { createApi, provide, topic } from 'mcbain';
    const add = provide('add').param('one', 'integer').param('two', 'integer').returns('integer')
      .callback(({ one, two }) => one + two);
    export default createApi({ name: 'A', topics: { Math: topic({ methods: [add] }) } });`,
  'handler.js': `
    import { createHandler } from 'mcbain/http';
    import api from './library.js';
    export default { fetch: createHandler(api) };`,
};

const { peerDependenciesMeta } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** The gzipped kilobytes that run at start: the entry's output file, and all that it imports statically. */
function sizeOf(root, entry, splitting) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: createProject(FILES, [], root),
    entryPoints: [entry],
    outdir: 'out',
    bundle: true,
    minify: true,
    splitting,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['node:*', ...Object.keys(peerDependenciesMeta)],
    tsconfigRaw: {},
    metafile: true,
    write: false,
  });
  const loaded = new Set([`out/${entry}`]);
  for (const file of loaded) {
    for (const { path, kind, external } of metafile.outputs[file].imports) {
      if (kind === 'import-statement' && !external) loaded.add(path);
    }
  }
  return outputFiles
    .filter(({ path }) => loaded.has(`out/${basename(path)}`))
    .reduce((sum, { contents }) => sum + gzipSync(contents).length / 1000, 0);
}

export default function bundles() {
  const release = buildRelease(RELEASE);
  function row(work, entry, { splitting = false, target }) {
    const [ours, released] = [ROOT, release].map((root) => sizeOf(root, entry, splitting));
    const figures = { mcbain: ours, [RELEASE]: released };
    return { work, figures, unit: 'KB', ratio: ours / released, of: `${RELEASE}'s size`, target };
  }
  const target = { atMost: 1 };
  return [
    row('a one-method library, bundled and gzipped', 'library.js', { target }),
    row('its Fetch handler, as one file', 'handler.js', { target }),
    row('its Fetch handler, split: what loads at start', 'handler.js', { splitting: true }),
  ];
}
