import { NotFound } from '../../../src/core/errors/errors.js';
import { search } from '../../../src/describe/manual/manual.js';
import { renderText, type TextOptions } from '../../../src/describe/manual/text.js';
import { withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { allMethods, narrowToTarget } from '../../../src/manifest/lookup.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { translateTexts } from '../../../src/manifest/texts.js';
import { environmentLanguages, translatorFor } from '../../../src/text/language/choose.js';
import { Page } from '../../../src/text/page.js';
import { summaryOf } from '../../../src/text/summary.js';
import { jsonText } from '../../program/output/data.js';
import { serverUrl, shownWord } from '../../program/remote/address.js';
import { appearanceOf, sourceDate } from '../../terminal/appearance.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { isSaved, loadManifest } from '../locate/load-manifest.js';
import { parseTarget, partOf } from '../locate/target.js';
import { save, withSavedTranslations } from '../out-file.js';

const { resolve } = process.getBuiltinModule('node:path');

type Options = TextOptions & {
  readonly date: Date | undefined;
  readonly file: string | undefined;
};

/** For each format, the `--out` file names that select it, and its renderer. */
const FORMATS: Readonly<
  Record<string, [RegExp, (manifest: Manifest, options: Options) => string | Promise<string>]>
> = {
  markdown: [
    /\.(md|markdown)$/i,
    async (...given) =>
      (await import('../../../src/describe/manual/markdown.js')).renderMarkdown(...given),
  ],
  man: [
    /\.(1|man)$/i,
    async (...given) =>
      (await import('../../../src/describe/manual/man/page.js')).renderMan(...given),
  ],
  html: [
    /\.html?$/i,
    async (...given) =>
      (await import('../../../src/describe/manual/html/page.js')).renderHtml(...given),
  ],
  openapi: [
    /openapi\.json$/i,
    async (...given) =>
      jsonText(
        (await import('../../../src/describe/openapi/to-openapi.js')).toOpenAPI(...given),
        true,
      ),
  ],
  catalogue: [
    /catalogue\.json$/i,
    async (manifest, options) => {
      const { catalogueOf } = await import('../../../src/describe/catalogue.js');
      return jsonText(withSavedTranslations(catalogueOf(manifest, options), options.file), true);
    },
  ],
  json: [/\.json$/i, (manifest, { target }) => jsonText(narrowToTarget(manifest, target), true)],
};

function matchesText(manifest: Manifest, options: TextOptions): string {
  const page = new Page(options);
  page.columns(
    0,
    allMethods(manifest).map(({ fullName, description }) => [fullName, summaryOf(description)]),
  );
  return String(page);
}

async function show(text: string, io: Io): Promise<void> {
  const { isTTY, rows } = io.stdout;
  if (!isTTY || !rows || text.split('\n').length <= rows) return write(io.stdout, text);
  return (await import('../../program/output/external.js')).withPager(io, (output) =>
    write(output, text),
  );
}

export async function run(
  { words, option, flag, options: every }: Invocation,
  io: Io,
): Promise<number> {
  const [out, wanted, name, lang] = ['out', 'search', 'program', 'lang'].map(option);
  const located = parseTarget(words[0], option('api'), io.cwd);
  const { module } = located;
  const whole = await loadManifest(located, io.cwd, every('header'));
  const target = partOf(located, whole);
  const format =
    option('format') ??
    Object.entries(FORMATS).find(([, [names]]) => names.test(out ?? ''))?.[0] ??
    'text';
  // A manifest holds every language, and a catalogue must not depend on who asks for it.
  const isData = format === 'json' || format === 'catalogue';
  const translator = isData
    ? undefined
    : translatorFor(whole.translations, lang ? [lang] : environmentLanguages(io.env));
  // The words are sought in the language that the user reads.
  const manifest =
    wanted === undefined
      ? whole
      : search(
          narrowToTarget(translator ? translateTexts(whole, translator) : whole, target),
          wanted,
        );
  if (wanted !== undefined && manifest.topics.length === 0)
    throw new NotFound(`No method of ${whole.name} mentions ${wanted}`);

  const url = module && /^https?:/i.test(module) ? serverUrl(module, io.cwd) : undefined;
  const options: Options = {
    target,
    for: option('for') as TextOptions['for'], // the command's table has checked it
    all: flag('all'),
    expand: flag('expand'),
    lang: translator?.tag ?? lang,
    program: name === undefined ? undefined : { name },
    // An example must run as it is shown, so it names the API as the user did.
    command:
      module === undefined || name !== undefined || isSaved(located, io.cwd)
        ? undefined
        : `mcbain call ${url ? '' : '--api '}${shownWord(module)}`,
    file: out === undefined ? undefined : resolve(io.cwd, out),
    date: sourceDate(io.env),
    url: url && withoutCredentials(url),
    ...(out === undefined && (await appearanceOf(io.stdout, io))),
  };
  const text = await (FORMATS[format]?.[1] ?? (wanted === undefined ? renderText : matchesText))(
    manifest,
    options,
  );
  if (options.file === undefined) await show(text, io);
  else save(text, options.file);
  return 0;
}
