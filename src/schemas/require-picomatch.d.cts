export function requirePicomatch(): typeof import('picomatch');
