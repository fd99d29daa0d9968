import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** 16 MiB for each hash. Stored hashes depend on these. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize(), salt, 32, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${(await derive(password, salt)).toString('hex')}`;
}

/** It takes as long without a hash, so its timing does not tell which accounts exist. */
export async function verifyPassword(password: string, hash = ''): Promise<boolean> {
  const [salt = '', key = ''] = hash.split(':');
  const expected = Buffer.from(key, 'hex');
  const actual = await derive(password, salt);
  return expected.length === actual.length && timingSafeEqual(expected, actual);
}
