export { hashFromJson } from './hash-from-json.js';
export { type ModuleName, moduleNames } from './module-names.js';
export { type PathOptions, path } from './path.js';
export { type TableOptions, type TableSchema, table } from './table.js';
export { unixDirname } from './unix-dirname.js';
export { unsafeCode } from './unsafe-code.js';
