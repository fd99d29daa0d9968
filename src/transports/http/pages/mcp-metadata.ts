/** The addresses at which a server publishes what MCP's sign-in needs. */

import { MCP_PATH } from '../../../endpoint/wire-format.js';
import {
  METADATA_PATH,
  metadataPathOf,
  type SignInOptions,
} from '../../mcp-protocol/sign-in-options.js';
import type { Exchange, Reply } from '../exchange.types.js';

/** Each page by its path under `base`. Clients look for those that are `isAtRoot` outside it too. */
export function metadataPages(
  options: SignInOptions,
  name: string,
  base: string,
): [path: string, page: { isAtRoot: boolean; answer(exchange: Exchange): Promise<Reply> }][] {
  async function answer(exchange: Exchange): Promise<Reply> {
    const { SignIn } = await import('../mcp-sign-in.js');
    return new SignIn(options, name, base).metadata(exchange);
  }
  const resourcePath = options.resource ? new URL(options.resource).pathname : base + MCP_PATH;
  return [
    [metadataPathOf(MCP_PATH), { isAtRoot: false, answer }],
    [metadataPathOf(resourcePath), { isAtRoot: true, answer }],
    [METADATA_PATH, { isAtRoot: true, answer }],
  ];
}
