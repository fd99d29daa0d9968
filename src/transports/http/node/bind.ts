/** Makes a server listen on a port, or on a Unix socket that only its owner can use. */
import { once } from 'node:events';
import { chmodSync, lstatSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, type Server } from 'node:net';
import { resolve } from 'node:path';

/** The system would cut a longer path short, and bind somewhere else. */
const MAX_SOCKET_BYTES = 103;

/** Whether a server that was killed has left its socket behind. */
async function isStale(path: string): Promise<boolean> {
  // After a plain stat of a socket, Node stops following links, and so misses linked packages.
  if (!lstatSync(path, { bigint: true, throwIfNoEntry: false })?.isSocket()) return false;
  const probe = connect(path);
  return once(probe, 'connect').then(
    () => !probe.destroy(),
    (error) => error.code === 'ECONNREFUSED',
  );
}

/** Resolves to the URL. */
export async function bindSocket(server: Server, socket: string): Promise<string> {
  const path = resolve(socket);
  if (Buffer.byteLength(path) > MAX_SOCKET_BYTES)
    throw new Error(
      `The path of a socket can have ${MAX_SOCKET_BYTES} bytes, and ${path} is longer`,
    );
  if (await isStale(path)) rmSync(path);
  const { isMainThread } = await import('node:worker_threads');
  // The umask closes the race in which another user could connect. A worker cannot set it.
  const mask = isMainThread ? process.umask(0o077) : undefined;
  try {
    server.listen(path);
  } finally {
    if (mask !== undefined) process.umask(mask);
  }
  await once(server, 'listening');
  chmodSync(path, 0o600);
  return `unix:${path}`;
}

export async function bindPort(server: Server, port: number, host: string): Promise<string> {
  await once(server.listen(port, host), 'listening');
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
