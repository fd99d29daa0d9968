/** Finds what a bundle cannot hold. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Compiled } from './compile-program.js';

/** The folder and the name of the package that a file belongs to. */
const PACKAGE = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

export function addonProblem(name: string): string {
  return `${PACKAGE.exec(name)?.[1] ?? name} is a native addon, which a bundle cannot hold. Publish the program as a package instead.`;
}

/** A package that would load its addon only once it is used. */
export function findNativePackage({ files }: Compiled): string | undefined {
  const folders = new Set(files.flatMap((file) => PACKAGE.exec(file)?.[0] ?? []));
  return [...folders].find((folder) =>
    ['binding.gyp', 'prebuilds'].some((name) => existsSync(join(folder, name))),
  );
}

const OWN_PLACE = /\bimport\.meta\.(url|dirname|filename|resolve)\b|\b__(dir|file)name\b/;
/** These uses work in a bundle. */
const HARMLESS = /discoverTopics|process\.argv/;

/** What may fail only once a method runs. */
export function warningsOf(
  { files, hasOpenImport }: Compiled,
  library: string,
  cwd: string,
): string[] {
  const own = files.filter((file) => !PACKAGE.test(file) && dirname(file) !== library);
  const warnings = own.flatMap((file) => {
    const index = readFileSync(file, 'utf8')
      .split('\n')
      .findIndex((line) => OWN_PLACE.test(line) && !HARMLESS.test(line));
    return index < 0
      ? []
      : `${relative(cwd, file)}:${index + 1} uses its own path, which becomes that of the bundle. Files beside it are bundled only if they are imported.`;
  });
  if (hasOpenImport)
    warnings.push(
      'A module is imported by a name that is known only at run time, so it is not in the bundle.',
    );
  return warnings;
}
