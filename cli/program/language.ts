/** A program in its user's language. */
import { translateTexts } from '../../src/manifest/texts.js';
import { environmentLanguages, translatorFor } from '../../src/text/language/choose.js';
import { inLanguage } from '../../src/text/language/say.js';
import type { Translator } from '../../src/text/language/translator.js';
import type { Io } from '../terminal/io.js';
import { createProgram, type Program } from './program.js';

/** `lang` is the value of `--lang`. Returns undefined for English. */
export function userTranslator(
  { endpoint }: Program,
  { env }: Io,
  lang?: string,
): Translator | undefined {
  const { translations } = endpoint.outline;
  return translations && translatorFor(translations, lang ? [lang] : environmentLanguages(env));
}

/** A copy whose descriptions and summaries are translated, for help and completion. */
export function translateProgram(program: Program, translator: Translator | undefined): Program {
  if (!translator) return program;
  const { endpoint, options, title } = program;
  const outline = translateTexts(endpoint.outline, translator);
  const method: typeof endpoint.method = (name) =>
    translateTexts(endpoint.method(name), translator);
  return inLanguage(translator, () =>
    createProgram({ ...endpoint, outline, method }, options, title),
  );
}
