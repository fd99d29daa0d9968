/** esbuild plugins for the imports that a bundle cannot take as they are. */
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import type { OnLoadResult, Plugin } from 'esbuild';
import type { TopicTree } from '../../../src/load/assemble-topics.js';
import type { BundledFolder } from '../../../src/load/bundled-topics.js';
import { builtFile } from './library.js';
import type { Inspection } from './processes/inspect.js';

const quote = JSON.stringify;

/** The bundle is a script, where no `import` statement may remain. */
export const builtinsPlugin: Plugin = {
  name: 'builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[a-z]/ }, ({ path, kind }) => {
      // A later Node may have modules that this one lacks.
      if (!isBuiltin(path) && !path.startsWith('node:')) return undefined;
      return kind === 'require-call'
        ? { path, external: true }
        : { path, namespace: 'builtin', sideEffects: false };
    });
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require(${quote(path)});`,
    }));
  },
};

/** A module that fails as a missing one does, and only when it is loaded. */
function missingModule(name: string): OnLoadResult {
  const message = quote(`Cannot find package '${name}' in this bundle`);
  return {
    contents: `throw Object.assign(new Error(${message}), { code: 'ERR_MODULE_NOT_FOUND' });`,
  };
}

const NATS = '@nats-io/transport-node';

/**
 * An optional peer is bundled if it is installed, and never required. Every program can reach the
 * NATS client, for a `nats:` URL, so that is left out unless `usesNats`.
 */
export function peersPlugin(library: string, usesNats: boolean): Plugin {
  return {
    name: 'optional-peers',
    setup({ onResolve, onLoad, resolve }) {
      const filter =
        /^(@nats-io\/(transport-node|jetstream)|@modelcontextprotocol\/server|@opentelemetry\/api|ws)($|\/)/;
      onResolve({ filter }, async ({ path, importer, kind, resolveDir }) => {
        if (dirname(importer) !== library) return undefined;
        const isWanted = path !== NATS || usesNats;
        const isFound = isWanted && (await resolve(path, { kind, resolveDir })).errors.length === 0;
        return isFound ? undefined : { path, namespace: 'missing' };
      });
      onLoad({ filter: /./, namespace: 'missing' }, ({ path }) => missingModule(path));
    },
  };
}

/** Each module that imports `discoverTopics` gets one that knows the folders by their path from there. */
export function discoverPlugin(found: Inspection['topicFolders'], root: string): Plugin {
  const files = new Map<string, string>();
  // Relative paths keep the builder's folders out of the bundle.
  const shorten = (tree: TopicTree): TopicTree =>
    tree.map(({ key, file, inner }) => {
      if (file) files.set(relative(root, file), file);
      return { key, file: file && relative(root, file), ...(inner && { inner: shorten(inner) }) };
    });
  const trees = found.map((one) => ({ ...one, tree: shorten(one.tree) }));
  const loaders = Array.from(
    files,
    ([name, file]) => `${quote(name)}: () => import(${quote(file)})`,
  );

  function moduleFor(caller: string): OnLoadResult {
    const folders = trees.map(
      ({ folder, given, tree }): BundledFolder => ({
        // With slashes, so that a bundle made on Windows runs elsewhere too.
        fromCaller: relative(caller, folder).replaceAll(sep, '/'),
        given: isAbsolute(given) || given.startsWith('file:') ? undefined : given,
        tree,
      }),
    );
    return {
      resolveDir: root,
      contents: `import { bundledDiscovery } from ${quote(builtFile('bundle-topics'))};
        const loaders = { ${loaders.join(', ')} };
        export const discoverTopics = bundledDiscovery(${quote(folders)}, __dirname, (file) => loaders[file]());`,
    };
  }

  return {
    name: 'discover',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^mcbain\/discover$/ }, ({ resolveDir }) => ({
        path: `${relative(root, resolveDir)}/discover`,
        namespace: 'discover',
        pluginData: resolveDir,
      }));
      onLoad({ filter: /./, namespace: 'discover' }, ({ pluginData }) => moduleFor(pluginData));
    },
  };
}

/** The program, and before it a module that lets the warm-up reach the bundle's copy of the library. */
export function entryPlugin(entry: string): Plugin {
  const contents = `import { createApi, provide, topic } from 'mcbain';
    import { runCli } from 'mcbain/cli';
    __host.expose?.({ createApi, provide, topic, runCli });`;
  return {
    name: 'entry',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^mcbain:expose$/ }, () => ({ path: 'library', namespace: 'expose' }));
      onLoad({ filter: /./, namespace: 'expose' }, () => ({
        contents,
        resolveDir: dirname(entry),
      }));
      // `sideEffects` in the program's package.json would otherwise drop all of it.
      onResolve({ filter: /^mcbain:program$/ }, () => ({ path: entry, sideEffects: true }));
    },
  };
}
