import { lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import { printable } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { projectNames } from '../init/project-names.js';
import { templateFiles } from '../init/template-files.js';

/** Unlike `existsSync`, this sees a link that leads nowhere. */
const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const isFolder = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

/** What is in the way of a new file: the file itself, or a file where one of its folders must be. */
function obstacleTo(path: string, root: string): string | undefined {
  const parent = dirname(path);
  if (parent !== '.' && !isFolder(join(root, parent))) return obstacleTo(parent, root);
  return isTaken(join(root, path)) ? path : undefined;
}

function create(root: string, files: ReadonlyMap<string, string>): void {
  if (isTaken(root) && !isFolder(root)) throw new Error('it is not a folder.');
  const obstacles = new Set([...files.keys()].flatMap((path) => obstacleTo(path, root) ?? []));
  if (obstacles.size > 0) {
    const list = [...obstacles].sort().join(', ');
    throw new Error(`it already has ${list}. Nothing was written. Name a new folder.`);
  }
  for (const path of files.keys()) mkdirSync(dirname(join(root, path)), { recursive: true });
  for (const [path, text] of files) writeFileSync(join(root, path), text, { flag: 'wx' });
}

export async function run({ words: [folder = '.'], option }: Invocation, io: Io): Promise<number> {
  const root = resolve(io.cwd, folder);
  const names = projectNames(basename(root));
  const template = option('template') ?? 'library';
  const files = templateFiles(template, names);
  try {
    create(root, files);
  } catch (cause) {
    throw new BadRequest(`Cannot start a project in ${root}: ${messageOf(cause)}`, { cause });
  }
  const lines = [
    `Wrote the package ${names.packageName}, with the API ${names.apiName}:`,
    ...[...files.keys()].sort().map((path) => `  ${join(folder, path)}`),
    '',
    'Next, in its folder:',
    '  npm install',
    '  npm test',
    template === 'cli' ? '  npm start -- math divide 1 4' : '  npm start',
  ];
  await write(io.stdout, printable(`${lines.join('\n')}\n`));
  return 0;
}
