/** Loads the official SDK, which is an optional peer. A bundler lets a missing import pass inside `try`. */
import { DefinitionError } from '../../core/errors/faults.js';
import { messageOf } from '../../core/errors/thrown.js';

const PACKAGE = '@modelcontextprotocol/server';

export type Sdk = typeof import('@modelcontextprotocol/server');

export function explainMissingSdk(cause: unknown): unknown {
  const message = `MCP needs the package ${PACKAGE}. Install it: npm install ${PACKAGE}@2`;
  return messageOf(cause).includes(PACKAGE) ? new DefinitionError(message, { cause }) : cause;
}

export async function loadSdk(): Promise<Sdk> {
  try {
    return await import('@modelcontextprotocol/server');
  } catch (cause) {
    throw explainMissingSdk(cause);
  }
}
