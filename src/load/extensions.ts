/** In order of preference: where a source file and its build lie side by side, the source wins. */
export const MODULE_EXTENSIONS: readonly string[] = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];
