export function requireJiti(): typeof import('jiti');
