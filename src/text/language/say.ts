/**
 * The words of help and manuals, in the language of the page being written. Writing a page is
 * synchronous, so the language is set around it, and not passed to every function that words a phrase.
 */
import { fill, type Translator } from './translator.js';

let current: Translator | undefined;

/** Runs `write`, which must not be async, in a language. Undefined is English. */
export function inLanguage<TResult>(
  translator: Translator | undefined,
  write: () => TResult,
): TResult {
  const outer = current;
  current = translator;
  try {
    return write();
  } finally {
    current = outer;
  }
}

export const currentLanguage = (): string => current?.tag ?? 'en';

/** `say('at least {0} keys', 3)`. An entry for the whole phrase wins, for languages with more plural forms. */
export function say(template: string, ...values: readonly (string | number)[]): string {
  if (values.length === 0) return current?.text(template) ?? template;
  const filled = (text: string): string => fill(text, (name) => values[Number(name)]);
  const english = filled(template);
  if (!current) return english;
  const whole = values.every((value) => typeof value === 'number')
    ? current.text(english)
    : english;
  return whole === english ? filled(current.text(template)) : whole;
}

/** A title and its colon, before which some languages put a space. */
export const sayLabel = (title: string): string => say('{0}:', say(title));

/** A message that already has its values. */
export const sayMessage = (message: string): string => current?.message(message) ?? message;
