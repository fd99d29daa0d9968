/** The line that `mcbain serve` prints for a fault. */
import type { IncomingMessage } from 'node:http';
import { allMethods } from '../../../src/manifest/lookup.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { targetOf } from '../../../src/transports/http/node/exchange.js';
import { splitUrl } from '../../../src/transports/http/request/paths.js';
import { Router } from '../../../src/transports/http/request/router.js';
import type { Io } from '../../terminal/io.js';
import { describeThrown, say } from './process.js';

/** It names a route as it is declared, since a value in the path may be a secret. */
export function faultLog(
  manifest: Manifest,
  basePath: string,
  io: Io,
): (error: unknown, request: IncomingMessage) => void {
  let router: Router | undefined;
  return (error, request) => {
    const { method = '' } = request;
    const [path] = splitUrl(targetOf(request).url);
    router ??= new Router(allMethods(manifest));
    const route = router.find(method, path.slice(basePath.length));
    say(io, `${method} ${route ? basePath + route.path : path}: ${describeThrown(error)}`);
  };
}
