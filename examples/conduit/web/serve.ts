/** Bundles the page, and serves it beside the API, on a database in memory. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { createListener } from 'mcbain/http';
import conduit from '../index.js';
import { addSamples } from './samples.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
};

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['index.html', 'style.css', 'main.tsx'],
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  jsx: 'automatic',
  tsconfigRaw: {}, // so that mcbain is the built package, as in your project
  outdir: 'out',
  write: false,
});
const files = new Map(outputFiles.map((file) => [`/${basename(file.path)}`, file]));

process.env.CONDUIT_DB = ':memory:';
const answerCall = createListener(conduit, { basePath: '/api', jsonRpc: true });

const server = createServer((request, response) => {
  const [path = '/'] = (request.url ?? '/').split('?');
  const file = files.get(path === '/' ? '/index.html' : path);
  if (!file) return answerCall(request, response);
  response.writeHead(200, { 'content-type': TYPES[extname(file.path)] }).end(file.contents);
});
await once(server.listen(Number(process.env.PORT || 3000), '127.0.0.1'), 'listening');

const { port } = server.address() as AddressInfo; // only a Unix socket has a string
await addSamples(`http://127.0.0.1:${port}/api`);
console.log(`http://127.0.0.1:${port}`);
