import { BadRequest, NotFound } from '../../../src/core/errors/errors.js';
import { translated } from '../../../src/describe/manual/language.js';
import { NamedTypes } from '../../../src/describe/manual/named-types.js';
import { ranked, search, searchablesOf } from '../../../src/describe/manual/search.js';
import { isPathIn } from '../../../src/describe/manual/targets.js';
import { renderText, type TextOptions } from '../../../src/describe/manual/text.js';
import { withoutInternal } from '../../../src/describe/without-internal.js';
import { withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { narrowToTarget } from '../../../src/manifest/lookup.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { translateTexts } from '../../../src/manifest/texts.js';
import { environmentLanguages, translatorFor } from '../../../src/text/language/choose.js';
import { say } from '../../../src/text/language/say.js';
import type { Translator } from '../../../src/text/language/translator.js';
import { Page } from '../../../src/text/page.js';
import { jsonText } from '../../program/output/data.js';
import { appearanceOf, sourceDate } from '../../terminal/appearance.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findSubject } from '../locate/subject.js';
import { save, withSavedTranslations } from '../out-file.js';

const { resolve } = process.getBuiltinModule('node:path');

type Options = TextOptions & {
  readonly date: Date | undefined;
  readonly file: string | undefined;
};

/** The part of a manifest that the target and the search leave. */
function partOf(whole: Manifest, { target, search: words }: Options): Manifest {
  const part = narrowToTarget(whole, target);
  return words === undefined ? part : search(part, words, new NamedTypes(whole));
}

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
      return jsonText(
        withSavedTranslations(catalogueOf(partOf(manifest, options), options), options.file),
        true,
      );
    },
  ],
  json: [/\.json$/i, (manifest, options) => jsonText(partOf(manifest, options), true)],
};

/** A line for each match, best first. It throws if nothing matches. */
function matchesText(given: Manifest, options: TextOptions): string {
  const whole = options.for === 'http' ? withoutInternal(given) : given;
  const { target, search: words = '' } = options;
  const searchables = searchablesOf(narrowToTarget(whole, target), new NamedTypes(whole));
  const matches = ranked(searchables, words);
  if (matches.length === 0) throw new NotFound(`No method of ${whole.name} mentions ${words}`);
  const page = new Page(options);
  page.columns(
    0,
    matches.map(({ name, summary, method }) => [
      name,
      [
        method?.internal && `(${say('internal')})`,
        method?.deprecated !== undefined && `(${say('deprecated')})`,
        summary,
      ]
        .filter(Boolean)
        .join(' '),
    ]),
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
  const format =
    option('format') ??
    Object.entries(FORMATS).find(([, [names]]) => names.test(out ?? ''))?.[0] ??
    'text';
  // A manifest holds every language, and a catalogue must not depend on who asks for it.
  const isData = format === 'json' || format === 'catalogue';
  const translatorOf = ({ translations }: Manifest): Translator | undefined =>
    isData ? undefined : translatorFor(translations, lang ? [lang] : environmentLanguages(io.env));
  const { manifest, target, command, url } = await findSubject({
    word: words[0],
    module: option('api'),
    cwd: io.cwd,
    headers: every('header'),
    asRead(whole) {
      const translator = translatorOf(whole);
      return translator ? translateTexts(whole, translator) : whole;
    },
  });
  if ((isData || format === 'openapi' || wanted !== undefined) && !isPathIn(manifest, target)) {
    const option = wanted === undefined ? `--format ${format}` : '--search';
    throw new BadRequest(`${target} is a type. With ${option}, name an API, a topic or a method.`);
  }

  const options: Options = {
    target,
    search: wanted,
    for: option('for') as TextOptions['for'], // the command's table has checked it
    all: flag('all'),
    expand: flag('expand'),
    lang: translatorOf(manifest)?.tag ?? lang,
    program: name === undefined ? undefined : { name },
    command: name === undefined ? command : undefined,
    file: out === undefined ? undefined : resolve(io.cwd, out),
    date: sourceDate(io.env),
    url: url && /^https?:/i.test(url) ? withoutCredentials(url) : undefined,
    ...(out === undefined && (await appearanceOf(io.stdout, io))),
  };
  const matches = wanted === undefined ? undefined : translated(matchesText, manifest, options);
  const list = format === 'text' && !options.all ? matches : undefined;
  const text = list ?? (await (FORMATS[format]?.[1] ?? renderText)(manifest, options));
  if (options.file === undefined) await show(text, io);
  else save(text, options.file);
  return 0;
}
