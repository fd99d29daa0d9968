/** Errors in the caller's language. */

import { toHeaders } from '../../core/call/headers.js';
import type { Translations } from '../../core/declare/translations.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import { textsOf } from '../../manifest/texts.js';
import { acceptedLanguages, translatorFor } from '../../text/language/choose.js';
import { foldSpace, type Translator } from '../../text/language/translator.js';
import type { Caller } from '../endpoint.types.js';
import type { Problem } from '../wire-format.js';

export function translatorOf(
  translations: Translations,
  { headers }: Caller,
): Translator | undefined {
  try {
    return translatorFor(
      translations,
      acceptedLanguages(toHeaders(headers).get('accept-language')),
    );
  } catch {
    return undefined; // malformed headers may be the very error that is being told
  }
}

/** Only the words for people change. It comes after redaction, so a secret stays hidden. */
export function translateProblem(problem: Problem, translator: Translator | undefined): Problem {
  if (!translator) return problem;
  const { detail, issues } = problem;
  return {
    ...problem,
    ...(detail && { detail: translator.message(detail) }),
    ...(issues && { issues: issues.map((one) => ({ ...one, message: translator.issue(one) })) }),
  };
}

/** Drops the entries that would tell of the methods that `offered` leaves out. */
export function withOfferedTexts(offered: Manifest, whole: Manifest): Manifest {
  if (!whole.translations || offered === whole) return offered;
  const hidden = new Set([...textsOf(whole).keys()].map(foldSpace));
  for (const text of textsOf(offered).keys()) hidden.delete(foldSpace(text));
  const catalogues = Object.entries(whole.translations).map(([tag, catalogue]) => [
    tag,
    Object.fromEntries(Object.entries(catalogue).filter(([key]) => !hidden.has(foldSpace(key)))),
  ]);
  return { ...offered, translations: Object.fromEntries(catalogues) };
}
