import { randomBytes } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import type { Database } from './store/database.js';
import { settleSetting } from './store/settings.js';

/** Without a secret of your own, a random one is kept in the database, for every process that shares it. */
export async function loadSigningKey(db: Database, secret?: string): Promise<Uint8Array> {
  if (secret && secret.length < 32)
    throw new Error('CONDUIT_SECRET must have at least 32 characters.');
  return Buffer.from(
    secret || (await settleSetting(db, 'secret', randomBytes(32).toString('base64url'))),
  );
}

export function signToken(userId: number, key: Uint8Array): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setSubject(String(userId))
    .setIssuedAt()
    .setExpirationTime('7d')
    .sign(key);
}

/** Returns the user's id, or undefined if the token is malformed, forged or expired. */
export async function verifyToken(token: string, key: Uint8Array): Promise<number | undefined> {
  try {
    const { payload } = await jwtVerify(token, key, { algorithms: ['HS256'] });
    return Number(payload.sub);
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}
