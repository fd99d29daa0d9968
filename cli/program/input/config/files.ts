/** Finds and reads a program's config files. */
import { BadRequest } from '../../../../src/core/errors/errors.js';
import { hasCode } from '../../../../src/core/errors/thrown.js';
import { decodeFile } from '../../../../src/text/decode-file.js';
import { baseFolder, systemConfigFolder, withHome } from '../../../terminal/folders.js';
import type { Io } from '../../../terminal/io.js';
import { unreadableFileError } from '../../../terminal/unreadable.js';
import type { Program } from '../../program.js';
import type { Settings } from '../settings.js';
import { type IniSection, parseIni } from './ini.js';

const { readFileSync } = process.getBuiltinModule('node:fs');
const { join, resolve } = process.getBuiltinModule('node:path');

export interface ConfigSection extends IniSection {
  readonly file: string;
  readonly profile?: string;
  readonly subcommand?: string;
}

/** The paths of the config files, lowest precedence first. */
export function configFiles({ name }: Program, settings: Settings, { env, cwd }: Io): string[] {
  if (settings.flag('no-config')) return [];
  const named = settings.texts('config-path').map((path) => resolve(cwd, withHome(path, env)));
  if (named.length > 0 || name === undefined) return named;
  const folders = [
    systemConfigFolder(),
    baseFolder(env),
    baseFolder(env, 'XDG_CONFIG_HOME', '.config'),
  ].filter((folder) => folder !== undefined);
  return [...new Set(folders.map((folder) => join(folder, `${name}.conf`)))];
}

function parseSectionHeader(section: IniSection, file: string): ConfigSection {
  const conditions: Record<string, string> = {};
  const parts = section.header.split(/(?:^|(?<![\s,])[\s,]+)(profile|subcommand)\s*=\s*/i);
  for (let index = 1; index < parts.length; index += 2) {
    conditions[String(parts[index]).toLowerCase()] = String(parts[index + 1]).replace(
      /^(["'])(.*)\1$/,
      '$2',
    );
  }
  if (parts[0] !== '' || Object.values(conditions).some((value) => /^$|=/.test(value))) {
    throw new BadRequest(
      `${file}:${section.line}: a section must be [profile=NAME], [subcommand=NAME] or both.`,
    );
  }
  return { ...section, file, ...conditions };
}

export function readSections(program: Program, settings: Settings, io: Io): ConfigSection[] {
  return configFiles(program, settings, io).flatMap((file) => {
    let bytes: Uint8Array;
    try {
      bytes = readFileSync(file);
    } catch (cause) {
      const isAbsent = hasCode(cause, 'ENOENT', 'ENOTDIR');
      if (isAbsent && settings.text('config-path') === undefined) return [];
      throw unreadableFileError(file, cause);
    }
    return parseIni(decodeFile(bytes, file), file).map((section) =>
      parseSectionHeader(section, file),
    );
  });
}
