export type { Completer, Completion, CompletionWord } from '../core/declare/completion.types.js';
export { completeFiles, type FileOptions } from './files.js';
export { completeEnv, completeList, type MatchOptions } from './match.js';
export { completeModules, type ModuleOptions } from './modules.js';
export { completeOptions, type OptionsTable, type TableOption } from './options-table.js';
