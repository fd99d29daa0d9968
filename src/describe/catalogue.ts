/** What a translator starts from. */
import type { Catalogue } from '../core/declare/translations.js';
import fr from '../locales/fr/index.js';
import { allMethods, narrowToTarget } from '../manifest/lookup.js';
import type { Manifest } from '../manifest/manifest.types.js';
import { textsOf } from '../manifest/texts.js';
import { translatorFor } from '../text/language/choose.js';
import { foldSpace, Translator } from '../text/language/translator.js';
import type { ManualOptions } from './manual/manual.js';
import { dedent } from './manual/sections.js';

/**
 * The author's texts, any other keys of the API's catalogues, and then mcbain's own texts, whose
 * list is the French catalogue. Each has its text in `lang`, or an empty one.
 */
export function catalogueOf(whole: Manifest, { target, lang }: ManualOptions): Catalogue {
  const manifest = narrowToTarget(whole, target);
  const own = new Translator('fr', [fr]);
  const declared = [...textsOf(manifest)]
    .filter(([text, rule]) => rule === undefined || own.message(text, rule) === text)
    .map(([text]) => dedent(text));
  const headings = allMethods(manifest).flatMap(({ tags = [] }) => tags.slice(0, 1));
  const added = Object.values(whole.translations ?? {})
    .flatMap((catalogue) => Object.keys(catalogue))
    .filter((key) => own.find(key) === undefined);
  const keys = new Map<string, string>();
  for (const key of [...declared, ...headings, ...added, ...Object.keys(fr)])
    if (!keys.has(foldSpace(key))) keys.set(foldSpace(key), key);
  const translator = translatorFor(whole.translations, lang ? [lang] : []);
  return Object.fromEntries([...keys.values()].map((key) => [key, translator?.find(key) ?? '']));
}
