import * as v from 'valibot';
import { bundleHooks } from '../core/declare/bundling.js';
import { checkKeys, throwDefinitionError } from '../core/errors/declaring.js';
import { folderPath, listModules } from '../load/list-modules.js';
import { keywords, rule } from './parts.js';
import { requirePicomatch } from './require-picomatch.cjs';

/** A plugin that a user named. */
export interface ModuleName {
  /** Such as `num/pattern-count`. */
  name: string;
  /** What followed `=`, split at commas. */
  args: string[];
  /** The absolute path of its file. */
  file: string;
}

const PATTERN = /^[\p{L}\p{N}_@*?[{][\p{L}\p{N}_@*?[\]{},./-]{0,255}$/u;

/** Limits regular expression backtracking (ReDoS), which grows with each star. */
const MAX_STARS = 6;

function isPattern(word: string): boolean {
  const [pattern = ''] = word.split('=', 1);
  return (
    PATTERN.test(pattern) && !pattern.includes('..') && pattern.split(/\*+/).length <= MAX_STARS + 1
  );
}

function expand(word: string, modules: ReadonlyMap<string, string>): ModuleName[] {
  const [pattern = ''] = word.split('=', 1);
  const rest = word.slice(pattern.length + 1);
  const picomatch = requirePicomatch();
  const isMatch = picomatch(pattern, { noextglob: true, nonegate: true });
  return Array.from(modules)
    .filter(([name]) => isMatch(name))
    .map(([name, file]) => ({ name, args: rest === '' ? [] : rest.split(','), file }));
}

/**
 * A list of plugin names under a folder, each perhaps with arguments: `num/pattern-count=a,b`.
 * `?`, `*`, `**`, `[abc]` and `{a,b}` expand. Names are only ever matched against what the folder
 * holds, so path traversal is not possible.
 */
export function moduleNames(options: {
  readonly from: string | URL;
}): v.GenericSchema<readonly string[], ModuleName[]> {
  checkKeys('moduleNames()', 'option', options, ['from']);
  if (!options.from) throwDefinitionError('moduleNames()', 'name a folder in `from`.');
  const folder = folderPath(options.from);
  bundleHooks()?.onFolder?.('moduleNames', folder, String(options.from));
  const expandAll = v.rawTransform<string[], ModuleName[]>(
    ({ dataset: { value: input }, addIssue }) => {
      const modules = listModules(folder);
      const found = input.flatMap((value, key) => {
        const matched = expand(value, modules);
        const path: [v.ArrayPathItem] = [{ type: 'array', origin: 'value', input, key, value }];
        if (matched.length === 0) addIssue({ message: 'must match a module', path });
        return matched;
      });
      return [...new Map(found.map((one) => [`${one.name}=${one.args}`, one])).values()];
    },
  );
  return v.pipe(
    v.array(v.pipe(v.string(), rule('module_name', isPattern, 'must be a module name or pattern'))),
    { ...expandAll, type: 'module_exists' as never }, // the name in `rejects`
    keywords({ 'x-filesystem': 'modules' }),
    v.metadata({ complete: () => [...listModules(folder).keys()] }),
  );
}
