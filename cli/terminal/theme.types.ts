export type Paint = (text: string) => string;

/** What a theme colours. A table's header is both a `heading` and a `name`. */
export type ThemeRole = 'heading' | 'name' | 'label' | 'error';

/**
 * A built-in theme, or a style for each role: words such as `bold blue` or `underline #ff8800`, or a
 * function.
 */
export type CliTheme =
  'dark' | 'light' | 'plain' | { readonly [TRole in ThemeRole]?: string | Paint };

/** A theme that is ready to use. */
export interface Palette extends Readonly<Record<ThemeRole, Paint>> {
  /** Someone chose it. The default one colours only help and the manual. */
  readonly isChosen: boolean;
  /** Markdown's emphasis, which every theme but `plain` shows. */
  readonly strong?: Paint;
  readonly emphasis?: Paint;
}
