export function requireStringWidth(): typeof import('string-width');
export function requireYaml(): typeof import('yaml');
