/** Which of an API's languages a reader gets. */
import { foldTag, type Translations } from '../../core/declare/translations.js';
import { Translator } from './translator.js';

/** Real lists have a handful. Those after this many are ignored. */
const MAX_WISHES = 32;

const translators = new WeakMap<Translations, Map<string, Translator>>();

/** The catalogues for a tag, the most general first: `fr` and then `fr-CA`. */
function chainOf(tags: readonly string[], wish: string): string[] {
  return tags
    .filter((tag) => `${wish}-`.startsWith(`${foldTag(tag)}-`))
    .sort((left, right) => left.length - right.length);
}

/**
 * The translator for the first wish that the API can meet, or undefined for English. A wish is a
 * language tag or a locale, such as `fr_CA.UTF-8`.
 */
export function translatorFor(
  translations: Translations | undefined,
  wishes: readonly string[],
): Translator | undefined {
  if (!translations) return undefined;
  const tags = Object.keys(translations);
  for (const given of wishes.slice(0, MAX_WISHES)) {
    const wish = foldTag(given.replace(/[.@].*/s, ''));
    const own = chainOf(tags, wish);
    if (own.length === 0 && /^(en(-|$)|c$|posix$|\*$)/.test(wish)) return undefined;
    // Who asks for `pt` would rather read `pt-BR` than English.
    const chain =
      own.length > 0 ? own : tags.filter((tag) => foldTag(tag).startsWith(`${wish}-`)).slice(0, 1);
    const tag = chain.at(-1);
    if (tag === undefined) continue;
    const known = translators.get(translations) ?? new Map<string, Translator>();
    const translator =
      known.get(tag) ??
      new Translator(
        tag,
        chain.map((one) => translations[one] ?? {}),
      );
    translators.set(translations, known.set(tag, translator));
    return translator;
  }
  return undefined;
}

/** The languages of an `Accept-Language` header, best first. `q=0` refuses one (RFC 9110, 12.5.4). */
export function acceptedLanguages(header: string | null | undefined): string[] {
  return (header ?? '')
    .split(',', MAX_WISHES)
    .map((range) => {
      const [tag = '', weight = 'q=1'] = range.split(';', 2).map((part) => part.trim());
      return { tag, weight: Number(/^q=([01](\.\d*)?)$/i.exec(weight)?.[1]) };
    })
    .filter(({ tag, weight }) => tag !== '' && weight > 0)
    .sort((left, right) => right.weight - left.weight)
    .map(({ tag }) => tag);
}

/** The languages of a user's environment, as gettext reads it: the plain C locale overrides LANGUAGE. */
export function environmentLanguages(env: Readonly<Record<string, string | undefined>>): string[] {
  const locale = env.LC_ALL || env.LC_MESSAGES || env.LANG || '';
  const list = locale === 'C' || locale === 'POSIX' ? '' : env.LANGUAGE || locale;
  return list.split(':').filter(Boolean);
}
