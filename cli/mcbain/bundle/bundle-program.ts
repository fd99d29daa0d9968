/** The steps from a program's sources to the text of one executable file. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Io } from '../../terminal/io.js';
import { runChild } from './child.js';
import { compileProgram, type Esbuild } from './compile-program.js';
import { executableOf, scriptOf } from './executable.js';
import { libraryFolder } from './library.js';
import { addonProblem, findNativePackage, warningsOf } from './obstacles.js';
import type { Inspection } from './processes/inspect.js';
import type { WarmUp } from './processes/warm-up.js';

export interface Bundle {
  readonly text: string;
  readonly warnings: readonly string[];
}

/** `scratch` is an empty folder. An error's message says what is wrong with the program. */
export async function bundleProgram(
  esbuild: Esbuild,
  entry: string,
  scratch: string,
  io: Io,
): Promise<Bundle> {
  const inspected = runChild<Inspection>('inspect', entry, scratch, io);
  if ('problem' in inspected)
    throw new Error(inspected.problem.replace(`Cannot load ${entry}: `, ''));
  const { addons, validators, pluginFolders } = inspected.found;
  if (addons[0]) throw new Error(addonProblem(addons[0]));

  const compiled = await compileProgram(esbuild, entry, inspected.found, io.cwd);
  const native = findNativePackage(compiled);
  if (native) throw new Error(addonProblem(native));

  const script = scriptOf(compiled.code, validators);
  const file = join(scratch, 'bundle');
  writeFileSync(file, script);
  const warmed = runChild<WarmUp>('warm-up', file, scratch, io);
  if ('problem' in warmed)
    throw new Error(
      `it does not load away from its sources: ${warmed.problem.replaceAll(scratch, '<folder of the bundle>')}\nOnly what it imports is bundled.`,
    );
  // A folder that has moved along with the bundle was one beside the sources.
  const lost = pluginFolders.find((folder) => !warmed.found.pluginFolders.includes(folder));
  if (lost)
    throw new Error(
      `moduleNames() gives the files in ${lost}, which a bundle cannot hold. Name a folder that exists where the program runs, such as one in the user's home.`,
    );
  return {
    text: executableOf(script, warmed.found.cache),
    warnings: warningsOf(compiled, libraryFolder(entry), io.cwd),
  };
}
