import type { Environment } from './io.js';

/** Whether a shell has started the program to complete a word. tcsh's variable has too plain a name to go by alone. */
export function isCompleting(argv: readonly string[], env: Environment): boolean {
  return (
    (env.COMP_LINE !== undefined && env.COMP_POINT !== undefined) ||
    (Boolean(env.COMMAND_LINE) && argv.length === 0)
  );
}

export const SHELLS = ['bash', 'zsh', 'fish', 'tcsh'] as const;

export type Shell = (typeof SHELLS)[number];
