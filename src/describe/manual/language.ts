import type { Manifest } from '../../manifest/manifest.types.js';
import { translateTexts } from '../../manifest/texts.js';
import { translatorFor } from '../../text/language/choose.js';
import { inLanguage } from '../../text/language/say.js';
import type { ManualOptions } from './manual.js';

/** Runs a renderer with the author's texts and mcbain's own in the language of `options.lang`. */
export function translated<TOptions extends ManualOptions, TResult>(
  render: (manifest: Manifest, options: TOptions) => TResult,
  manifest: Manifest,
  options: TOptions,
): TResult {
  const translator = translatorFor(manifest.translations, options.lang ? [options.lang] : []);
  return inLanguage(translator, () =>
    render(translator ? translateTexts(manifest, translator) : manifest, options),
  );
}
