import type { Grammar } from './grammar.js';

/**
 * tcsh has no functions, so it asks the program for everything but files. It lists files itself
 * after an option that takes a file in every subcommand that has the option.
 */
export function tcshScript(name: string, root: Grammar): string {
  const kinds = new Map<string, string>();
  for (const { flags = [] } of new Set([root, ...(root.children?.values() ?? [])])) {
    for (const [flag, known] of flags.flatMap((part) => [...part])) {
      const kind = known === 'files' ? 'f' : known === 'folders' ? 'd' : '';
      kinds.set(flag, (kinds.get(flag) ?? kind) === kind ? kind : '');
    }
  }
  const rules = [...kinds]
    .filter(([flag, kind]) => kind && /^[\w-]+$/.test(flag))
    .flatMap(([flag, kind]) => [`'n@${flag}@${kind}@'`, `'c@${flag}=@${kind}@'`]);
  return `complete ${[name, ...rules].join(' ')} 'p@*@\`${name}\`@'\n`;
}
