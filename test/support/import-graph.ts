import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';

/** The text of each script under these folders, by its path from the root. */
export function readSources(root, folders) {
  const paths = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((path) => /\.[cm]?[jt]sx?$/.test(path))
      .map((path) => `${folder}/${path.replaceAll('\\', '/')}`),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), 'utf8')]));
}

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
    return node.arguments[0];
  return undefined;
}

/**
 * Parses each source. `imports` holds the project's own files as paths from the root, `packages`
 * every other specifier, and `calls` the functions that are called by a bare name.
 */
export function parseModules(sources) {
  return Object.entries(sources).map(([path, text]) => {
    const module = { path, imports: [], packages: [], calls: new Set() };
    const visit = (node) => {
      const specifier = specifierOf(node);
      if (specifier && ts.isStringLiteralLike(specifier)) {
        if (!specifier.text.startsWith('.')) module.packages.push(specifier.text);
        else module.imports.push(posix.join(posix.dirname(path), specifier.text));
      }
      if (ts.isCallExpression(node) && ts.isIdentifier(node.expression))
        module.calls.add(node.expression.text);
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
    return module;
  });
}

/** The two sibling folders at which two paths part, unless a file lies right where they do. */
export function siblingFolders(from, to) {
  const [left, right] = [from, to].map((path) => path.split('/').slice(0, -1));
  const depth = left.findIndex((name, index) => name !== right[index]);
  if (depth === -1 || depth >= right.length) return undefined;
  return [left, right].map((names) => names.slice(0, depth + 1).join('/'));
}

/** A cycle for each back edge of a depth-first search. `edges` maps a node to a set of nodes. */
export function findCycles(edges) {
  const cycles = [];
  const visited = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node]);
    if (visited.has(node)) return;
    visited.add(node);
    for (const next of edges.get(node) ?? []) visit(next, [...trail, node]);
  };
  for (const node of edges.keys()) visit(node, []);
  return cycles;
}
