/** Content negotiation by `Accept-Language`, for an API that has translations. */
import type { Translations } from '../../../core/declare/translations.js';
import { acceptedLanguages, translatorFor } from '../../../text/language/choose.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { mergeNames } from '../method-headers.js';

export function languageOf(exchange: Exchange, translations: Translations | undefined): string {
  return (
    translatorFor(translations, acceptedLanguages(exchange.header('accept-language')))?.tag ?? 'en'
  );
}

/** With `Vary`, a cache keeps the languages apart. */
export function addLanguage({ headers }: Reply, language: string): void {
  headers['content-language'] ??= language;
  headers.vary = mergeNames(headers.vary, 'accept-language');
}
