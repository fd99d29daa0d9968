import { throwDefinitionError } from '../errors/declaring.js';
import { isHash } from '../values/type-guards.js';

/** The texts of one language, keyed by the English. An empty one is not translated yet. */
export type Catalogue = Readonly<Record<string, string>>;

/** One catalogue for each language tag, such as `fr` or `pt-BR`. */
export type Translations = Readonly<Record<string, Catalogue>>;

/** `{name}`, `{+name}` or `{0}`. */
export const PLACEHOLDER = /\{(\+?\w+)\}/g;

/** `pt_BR` and `pt-br` are one language. */
export const foldTag = (tag: string): string => tag.toLowerCase().replaceAll('_', '-');

function entryProblem(key: string, text: unknown): string | undefined {
  if (typeof text !== 'string') return 'must be a string';
  if (text === '' || !(key + text).includes('{')) return undefined;
  const [own = [], wanted = []] = [text, key].map((one): string[] => one.match(PLACEHOLDER) ?? []);
  const unknown = own.find((mark) => !wanted.includes(mark));
  if (unknown) return `has ${unknown}, which the English text lacks`;
  const missing = wanted.find((mark) => !own.includes(mark));
  return missing && `lacks ${missing}`;
}

/** Tags are written into headers and pages, so those of an untrusted manifest must pass this too. */
export function checkTranslations(where: string, given: unknown): void {
  if (!isHash(given))
    throwDefinitionError(where, 'translations must hold a catalogue for each language, as { fr }.');
  const seen = new Set<string>();
  for (const [tag, catalogue] of Object.entries(given)) {
    if (!/^[a-z]{2,3}([-_][a-z\d]{2,8}){0,3}$/i.test(tag))
      throwDefinitionError(
        where,
        `${JSON.stringify(tag)} in translations is not a language tag, such as fr or pt-BR.`,
      );
    if (seen.has(foldTag(tag))) throwDefinitionError(where, `translations has ${tag} twice.`);
    seen.add(foldTag(tag));
    if (!isHash(catalogue))
      throwDefinitionError(
        where,
        `translations.${tag} must be an object, keyed by the English text.`,
      );
    for (const [key, text] of Object.entries(catalogue)) {
      const problem = entryProblem(key, text);
      if (problem)
        throwDefinitionError(
          where,
          `in translations.${tag}, the text for ${JSON.stringify(key)} ${problem}.`,
        );
    }
  }
}
