/** Rolldown plugins for the files that are not ordinary ES modules, and for fewer files. */
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { build } from 'rolldown';

/** An ES module with the functions of a `.cjs` file, which it requires when one is first called. */
function lazyFacade(fileName, names) {
  return [
    'let loaded;',
    `const load = () => (loaded ??= process.getBuiltinModule('node:module').createRequire(import.meta.url)('./${fileName}'));`,
    ...names.map((name) => `export const ${name} = () => load().${name}();`),
    '',
  ].join('\n');
}

/**
 * A `.cjs` file is copied as it is, so that a user's bundler still sees its `require` calls. To
 * import one, Node starts a CommonJS lexer, which costs a command 5%. So `imports` in package.json
 * gives bundlers a re-export of the file, and Node a lazy facade.
 */
export function copyCommonJs() {
  return {
    name: 'copy-commonjs',
    resolveId: {
      filter: { id: /^\..*\.cjs$/ },
      handler(path, importer) {
        const fileName = basename(path);
        const source = readFileSync(resolve(dirname(importer), path), 'utf8');
        const names = Array.from(source.matchAll(/^exports\.(\w+) =/gm), ([, name]) => name);
        const emit = (ending, text) =>
          this.emitFile({
            type: 'asset',
            fileName: fileName.replace(/cjs$/, ending),
            source: text,
          });
        emit('cjs', source);
        emit('bundler.js', `export { ${names.join(', ')} } from './${fileName}';\n`);
        emit('node.js', lazyFacade(fileName, names));
        return { id: `#${fileName}`, external: true, moduleSideEffects: false };
      },
    },
  };
}

/** Importing `style.css?inline` gives the text of the file, as it does in Vite and Vitest. */
export function inlineStyleSheets() {
  return {
    name: 'inline-style-sheets',
    load: {
      filter: { id: /\.css\?inline$/ },
      handler: (id) => ({ code: readFileSync(id.split('?')[0], 'utf8'), moduleType: 'text' }),
    },
  };
}

/**
 * Importing `main.ts?bundle` gives the text of that module, bundled for a browser. As a string, the
 * reference page's script is safe from whatever renames or instruments the code around it.
 */
export function inlinePageScript() {
  return {
    name: 'inline-page-script',
    load: {
      filter: { id: /\.ts\?bundle$/ },
      async handler(id) {
        const { output } = await build({
          input: id.split('?')[0],
          platform: 'browser',
          write: false,
          experimental: { attachDebugInfo: 'none' },
          output: { comments: false },
        });
        const [{ code, moduleIds }] = output;
        for (const file of moduleIds) this.addWatchFile(file);
        return `export default ${JSON.stringify(code)};`;
      },
    },
  };
}

/**
 * Rolldown writes a file of one re-export for each `import()` of a module in a shared chunk. This
 * leads the import to the chunk itself, which spares Node a file.
 */
export function skipFacades() {
  const RE_EXPORT = /^export \{ [\w, ]+ \} from ("[^"]+");\s*$/;
  return {
    name: 'skip-facades',
    generateBundle(_, files) {
      const chunks = Object.values(files).filter(({ type }) => type === 'chunk');
      for (const { fileName, code, isEntry } of chunks) {
        const [, target] = RE_EXPORT.exec(code) ?? [];
        if (isEntry || !target || code.includes(' as ')) continue;
        const facade = `"./${fileName}"`;
        for (const chunk of chunks) chunk.code = chunk.code.replaceAll(facade, target);
        delete files[fileName];
        delete files[`${fileName}.map`];
      }
    },
  };
}

/** Leaves each import of these entry points' sources, which are given by name, as one of their built files. */
export function keepEntries(sources) {
  const names = new Map(Object.entries(sources).map(([name, path]) => [resolve(path), name]));
  return {
    name: 'keep-entries',
    resolveId: {
      filter: { id: /^\..*\/index\.js$/ },
      handler(path, importer) {
        const name = names.get(resolve(dirname(importer), path.replace(/js$/, 'ts')));
        return name ? { id: `./${name}.js`, external: 'absolute' } : null;
      },
    },
  };
}
