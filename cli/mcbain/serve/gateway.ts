/** `mcbain serve nats://…`: an HTTP gateway to an API's workers. */

import { BadRequest } from '../../../src/core/errors/errors.js';
import type { Backend, Policy } from '../../../src/endpoint/endpoint.types.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { isTracing } from '../../../src/tracing/inject.js';
import { openTelemetry } from '../../../src/tracing/open-telemetry.js';
import { remoteBackend } from '../../program/remote/endpoint.js';
import type { Io } from '../../terminal/io.js';
import { say } from './process.js';

/** As long as Node's `fetch` waits for an answer, and longer than browsers and proxies tend to. */
const DEADLINE_MS = 300_000;

/** Without `--deadline`, a method gets its whole `.timeout()` on top, so that the default never cuts that short. */
export const deadlineOf =
  (given: number | undefined): Policy['deadline'] =>
  ({ timeout = 0 }) =>
    given ?? DEADLINE_MS + timeout;

/** So that the gateway's documents do not promise a shape that it cannot give. */
function withoutErrorShape({ routeErrors, ...rest }: Manifest): Manifest {
  const status = routeErrors?.status;
  return status ? { ...rest, routeErrors: { status } } : rest;
}

/** Warns of what a gateway cannot offer. It has no `observers` option, so it traces if the process has an SDK. */
export async function gatewayBackend(url: string, isWatched: boolean, io: Io): Promise<Backend> {
  if (isWatched) throw new BadRequest('--watch needs the module of an API, which a gateway lacks.');
  const backend = await remoteBackend(url, []);
  const manifest = withoutErrorShape(backend.manifest());
  if (backend.manifest().routeErrors?.schema)
    await say(
      io,
      `The gateway cannot run routeErrors.format of ${manifest.name}, which is code. Errors on routes are problems (RFC 9457), with the statuses of routeErrors.`,
    );
  const observers = isTracing() ? [openTelemetry()] : [];
  return { ...backend, outline: manifest, manifest: () => manifest, observers };
}
