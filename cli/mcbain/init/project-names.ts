import { isBuiltin } from 'node:module';
import { kebabCase } from '../../../src/text/case.js';

export interface ProjectNames {
  readonly packageName: string;
  readonly apiName: string;
}

/** npm allows 214 characters, and a suffix may follow. */
const MAX_LENGTH = 200;

/** A package with one of these names would hide a package that it needs. */
const DEPENDENCIES = ['mcbain', 'valibot', 'typescript', 'esbuild'];

/** Makes valid names of any folder's name: `Café Orders!` gives `cafe-orders` and `CafeOrders`. */
export function projectNames(folderName: string): ProjectNames {
  const unaccented = folderName.normalize('NFKD').replace(/\p{Mark}/gu, '');
  const words: string[] = kebabCase(unaccented)
    .slice(0, MAX_LENGTH)
    .match(/[a-z\d]+/g) ?? ['my', 'api'];
  const name = words.join('-');
  if (/^\d/.test(name)) words.unshift('api');
  if (isBuiltin(name) || DEPENDENCIES.includes(name)) words.push('api');
  return {
    packageName: words.join('-'),
    apiName: words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(''),
  };
}
