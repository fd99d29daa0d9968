import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import packageJson from '../../../package.json' with { type: 'json' };
import type { ProjectNames } from './project-names.js';

const PACKAGE_FOLDER = dirname(fileURLToPath(import.meta.resolve('mcbain/package.json')));

/**
 * npm leaves `.gitignore` out of a package, so a template spells a leading dot as `_`. Bundlers would
 * obey a nested package.json, so that is package.template.json.
 */
const realName = (path: string): string => path.replace(/^_/, '.').replace('.template.', '.');

function filesIn(name: string): [path: string, text: string][] {
  const folder = join(PACKAGE_FOLDER, 'docs/templates', name);
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((file) => [realName(relative(folder, file)), readFileSync(file, 'utf8')]);
}

/** The text of each file of a new project, by its path: the common files and the template's own. */
export function templateFiles(template: string, names: ProjectNames): Map<string, string> {
  const fill = (text: string): string =>
    text
      .replace('"mcbain": "^0.0.0"', `"mcbain": "^${packageJson.version}"`)
      .replace(/my-project|MyProject/g, (placeholder) =>
        placeholder === 'MyProject' ? names.apiName : names.packageName,
      );
  const files = [...filesIn('common'), ...filesIn(template)];
  return new Map(files.map(([path, text]) => [path, fill(text)]));
}
