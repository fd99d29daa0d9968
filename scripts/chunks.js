/**
 * Which modules share a file. A command pays for each file that Node loads, and for each byte in
 * it, so what the common commands need goes in a few chunks that hold little else.
 * Rolldown splits the rest by itself.
 */
import { resolve } from 'node:path';

const CORE = 'src/index.ts';
const HTTP = 'src/transports/http/index.ts';
const SCHEMAS = 'src/schemas/index.ts';
const DISCOVER = 'src/load/index.ts';
const COMPLETE = 'src/complete/index.ts';
const MANUALS = 'src/describe/index.ts';
const PROGRAM = 'cli/index.ts';
const TAB = 'cli/completion/program.ts';
const COMMAND = 'cli/mcbain/main.ts';

const importsByRoot = new Map();

/** All that a module imports statically, directly or not. */
function importsOf(root, graph) {
  if (!importsByRoot.has(root)) {
    const start = graph.getModuleInfo(resolve(root));
    if (!start) throw new Error(`scripts/chunks.js names ${root}, which is not in the build.`);
    const found = new Set(start.importedIds);
    for (const id of found) {
      for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
    }
    importsByRoot.set(root, found);
  }
  return importsByRoot.get(root);
}

function chunkOf(id, graph) {
  const usedBy = (...roots) => roots.some((root) => importsOf(root, graph).has(id));
  // Three entry points share these few lines, which are not worth a file.
  if (id === resolve('src/core/declare/bundling.ts')) return 'core';
  if (id === resolve(CORE) || usedBy(CORE) || (usedBy(SCHEMAS) && usedBy(HTTP))) return 'core';
  // `createHandler` loads this chunk, and `text`, where Node's own modules are absent.
  if (usedBy(HTTP, MANUALS) && usedBy(PROGRAM, TAB)) return 'endpoint';
  if (usedBy(HTTP) && usedBy(COMMAND)) return 'endpoint';
  if (usedBy(PROGRAM) && usedBy(COMMAND, COMPLETE)) return 'terminal';
  if (usedBy(PROGRAM)) return 'program';
  if (usedBy(MANUALS) && usedBy(COMMAND)) return 'text';
  if (usedBy(DISCOVER, SCHEMAS, COMPLETE) && usedBy(COMMAND)) return 'load';
  if (id === resolve(COMMAND) || usedBy(COMMAND)) return 'command';
  if (id === resolve(TAB) || (usedBy(TAB) && !usedBy(COMPLETE))) return 'tab';
  return null;
}

/** A group also takes its modules' imports, unless an earlier group has them. */
export const chunkGroups = [
  'core',
  'endpoint',
  'terminal',
  'program',
  'text',
  'load',
  'command',
  'tab',
].map((name) => ({
  name: (id, graph) => (chunkOf(id, graph) === name ? name : null),
}));
