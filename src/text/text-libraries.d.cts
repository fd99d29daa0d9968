export function requireMarked(): typeof import('marked');
export function requireStringWidth(): typeof import('string-width');
export function requireYaml(): typeof import('yaml');
