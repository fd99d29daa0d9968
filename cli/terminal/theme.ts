/** Reads and checks a theme, from `runCli` or from MCBAIN_THEME. */
import { didYouMean, nearMiss } from '../../src/core/errors/near-miss.js';
import { isHash } from '../../src/core/values/type-guards.js';
import type { CliTheme, ThemeRole } from './theme.types.js';

export type Styles = Exclude<CliTheme, string>;

export const DEFAULT_STYLES: Readonly<Record<ThemeRole, string>> = {
  heading: 'bold',
  name: 'cyan',
  label: 'yellow',
  error: 'bold red',
};

const THEMES: Readonly<Record<string, Styles>> = {
  dark: { heading: 'bold', name: 'cyanBright', label: 'yellowBright', error: 'bold redBright' },
  light: { heading: 'bold', name: 'blue', label: 'magenta', error: 'bold red' },
  plain: { heading: '', name: '', label: '', error: '' },
};

const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'].flatMap(
  (colour) => [colour, `${colour}Bright`],
);

/** As chalk names them. */
const WORDS = [
  ...['bold', 'dim', 'italic', 'underline', 'inverse', 'gray', 'grey'],
  ...COLOURS,
  ...COLOURS.map((colour) => `bg${colour.charAt(0).toUpperCase()}${colour.slice(1)}`),
];

/** The words of a style, each as chalk spells it if it knows the word. */
export function wordsOf(style: string): string[] {
  return (style.match(/\S+/g) ?? []).map(
    (word) => WORDS.find((known) => known.toLowerCase() === word.toLowerCase()) ?? word,
  );
}

function unknownWord(what: string, word: string, known: readonly string[]): string {
  const hint = didYouMean(nearMiss(word, known));
  return `there is no ${what} ${word}.${hint || (known.length < 10 ? ` Use ${known.join(', ')}.` : '')}`;
}

/** What is wrong with a theme, if anything. */
export function themeProblem(theme: unknown): string | undefined {
  if (typeof theme === 'string')
    return Object.hasOwn(THEMES, theme)
      ? undefined
      : unknownWord('theme', theme, Object.keys(THEMES));
  if (!isHash(theme)) return 'a theme is a name, or a style for each role.';
  for (const [role, style = ''] of Object.entries(theme)) {
    if (!Object.hasOwn(DEFAULT_STYLES, role))
      return unknownWord('role', role, Object.keys(DEFAULT_STYLES));
    if (typeof style === 'function') continue;
    if (typeof style !== 'string') return `the style of ${role} must be a string or a function.`;
    const stray = wordsOf(style).find(
      (word) => !WORDS.includes(word) && !/^#([\da-f]{3}){1,2}$/i.test(word),
    );
    if (stray) return unknownWord('style', stray, WORDS);
  }
  return undefined;
}

/** Reads `dark`, or `heading=bold blue,error=red`. */
export function parseTheme(text: string): string | Styles {
  if (!text.includes('=')) return text.trim().toLowerCase();
  const pairs = text.split(/[,:;]/).filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.map((pair) => {
      const [role = '', ...style] = pair.split('=');
      return [role.trim().toLowerCase(), style.join('=')];
    }),
  );
}

export function stylesOf(theme: string | Styles | undefined): Styles {
  return (typeof theme === 'string' ? THEMES[theme] : theme) ?? {};
}
