import { isBuiltin } from 'node:module';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { findCycles, parseModules, readSources, siblingFolders } from './support/import-graph.js';

/** Lowest first, as in docs/architecture.md. Folders of one layer may import each other one way. */
const LAYERS = [
  ['src/core/', 'src/index.ts'],
  ['src/text/', 'src/load/', 'src/locales/'],
  ['src/manifest/'],
  ['src/argv/', 'src/complete/', 'src/schemas/'],
  ['src/endpoint/'],
  ['src/describe/'],
  ['src/policies/', 'src/events/', 'src/tracing/'],
  ['src/transports/'],
  ['cli/'],
];

/** A user could have written these. They may share their own files. */
const OPTIONAL_PARTS = ['src/policies/', 'src/events/'];

/** A transport that a user could have written, and the entry points that it may import. */
const SOCKET = 'src/transports/socket/';
const FOR_TRANSPORTS = ['src/index.js', 'src/endpoint/index.js', 'src/transports/caller/index.js'];

const layerOf = (path) =>
  LAYERS.findIndex((layer) => layer.some((place) => path.replace(/js$/, 'ts').startsWith(place)));

/** Each rule lists what breaks it. */
const RULES = {
  'every file belongs to a layer': (modules) =>
    modules.map(({ path }) => path).filter((path) => layerOf(path) === -1),

  'no import goes upwards': (modules) =>
    modules.flatMap(({ path, imports }) =>
      imports.filter((to) => layerOf(to) > layerOf(path)).map((to) => `${path} -> ${to}`),
    ),

  // Such an import would be hidden from the other rules.
  'the package does not import itself by name': (modules) =>
    modules.flatMap(({ path, packages }) =>
      packages.filter((name) => /^mcbain($|\/)/.test(name)).map((name) => `${path} -> ${name}`),
    ),

  'optional parts import only public names': (modules) =>
    modules.flatMap(({ path, imports }) => {
      const isOptional = (file) => OPTIONAL_PARTS.some((folder) => file.startsWith(folder));
      return imports
        .filter((to) => isOptional(path) && !isOptional(to) && to !== 'src/index.js')
        .map((to) => `${path} -> ${to}`);
    }),

  'the socket transport imports only public names': (modules) =>
    modules
      .filter(({ path }) => path.startsWith(SOCKET))
      .flatMap(({ path, imports }) =>
        imports
          .filter((to) => !to.startsWith(SOCKET) && !FOR_TRANSPORTS.includes(to))
          .map((to) => `${path} -> ${to}`),
      ),

  'sibling folders form no import cycle'(modules) {
    const edges = new Map();
    for (const { path, imports } of modules) {
      for (const [from, to] of imports.map((to) => siblingFolders(path, to)).filter(Boolean))
        edges.set(from, (edges.get(from) ?? new Set()).add(to));
    }
    return findCycles(edges).map((cycle) => cycle.join(' -> '));
  },

  'the core imports no Node built-in': (modules) =>
    modules
      .filter(({ path }) => layerOf(path) === 0)
      .flatMap(({ path, packages }) =>
        packages.filter((name) => isBuiltin(name)).map((name) => `${path} -> ${name}`),
      ),

  // It turns `unknown` into `any` where no linter sees it. Use a type guard.
  'no file calls Object(x)': (modules) =>
    modules.filter(({ calls }) => calls.has('Object')).map(({ path }) => path),
};

describe('the source', () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const modules = parseModules(readSources(root, ['src', 'cli']));

  test('is read with its imports', () => {
    const entry = modules.find(({ path }) => path === 'src/index.ts');
    expect(entry.imports).toContain('src/core/declare/provide.js');
    expect(modules.map(({ path }) => path)).toContain('cli/index.ts');
  });

  test.each(Object.keys(RULES))('%s', (rule) => {
    expect(RULES[rule](modules)).toEqual([]);
  });
});

describe('the rules report', () => {
  const violations = (sources) =>
    Object.values(RULES).flatMap((rule) => rule(parseModules(sources)));

  test.each([
    "import { b } from '../endpoint/b.js';",
    "import '../endpoint/b.js';",
    "import type { B } from '../endpoint/b.js';",
    "export { b } from '../endpoint/b.js';",
    "export type * from '../endpoint/b.js';",
    "const load = () => import('../endpoint/b.js');",
    "type B = import('../endpoint/b.js').B;",
  ])('an upward %s', (source) => {
    expect(violations({ 'src/text/a.ts': source })).toEqual(['src/text/a.ts -> src/endpoint/b.js']);
  });

  test('two folders that import each other through different files', () => {
    expect(
      violations({
        'cli/x/a/one.ts': "import '../b/deep/two.js';",
        'cli/x/b/three.ts': "import type { T } from '../a/four.js';",
      }),
    ).toEqual(['cli/x/a -> cli/x/b -> cli/x/a']);
  });

  test('a longer cycle within one layer', () => {
    expect(
      violations({
        'src/argv/a.ts': "import '../complete/a.js';",
        'src/complete/b.ts': "import '../schemas/a.js';",
        'src/schemas/b.ts': "import '../argv/b.js';",
      }),
    ).toEqual(['src/argv -> src/complete -> src/schemas -> src/argv']);
  });

  test.each(['node:fs', 'fs/promises', 'mcbain/http'])('%s in the core', (name) => {
    expect(violations({ 'src/core/a.ts': `import '${name}';` })).toEqual([
      `src/core/a.ts -> ${name}`,
    ]);
  });

  test('an optional part that imports an inner module', () => {
    const source = "import '../index.js'; import './b.js'; import type { C } from '../core/c.js';";
    expect(violations({ 'src/policies/a.ts': source })).toEqual([
      'src/policies/a.ts -> src/core/c.js',
    ]);
  });

  test('a socket transport that imports an inner module', () => {
    const source = "import '../../endpoint/index.js'; import '../../endpoint/public.js';";
    expect(violations({ 'src/transports/socket/a.ts': source })).toEqual([
      'src/transports/socket/a.ts -> src/endpoint/public.js',
    ]);
  });

  test('a folder outside the layers', () => {
    expect(violations({ 'src/corel/a.ts': '' })).toEqual(['src/corel/a.ts']);
  });

  test('a call of Object, but not of its methods', () => {
    const sources = { 'cli/a.ts': 'Object(error).code;', 'cli/b.ts': 'Object.keys(value);' };
    expect(violations(sources)).toEqual(['cli/a.ts']);
  });

  test('nothing for a downward import, a comment or a string', () => {
    const source = `import '../core/a.js'; // import '../../cli/a.js'
      const text = "import '../../cli/a.js'";`;
    expect(violations({ 'src/text/a.ts': source })).toEqual([]);
  });
});
