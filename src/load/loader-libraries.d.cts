export function requireJiti(): typeof import('jiti');
export function requireGetTsconfig(): typeof import('get-tsconfig');
