// The columns that need a broker are in test/system/nats/ways-in.test.ts.
import { testTable } from './table.js';
import { batch } from './ways/batch.js';
import { code } from './ways/code.js';
import { commandLine } from './ways/command-line.js';
import { defaultAddress } from './ways/default-address.js';
import { fetchHandler } from './ways/fetch-handler.js';
import { head } from './ways/head.js';
import { jsonRpc } from './ways/json-rpc.js';
import { mcp, mcpHandler } from './ways/mcp.js';
import { ownTransport } from './ways/own-transport.js';
import { route } from './ways/route.js';
import { messagePort, webSocket } from './ways/socket.js';

testTable([
  code,
  commandLine,
  defaultAddress,
  route,
  fetchHandler,
  head,
  jsonRpc,
  batch,
  mcp,
  mcpHandler,
  ownTransport,
  webSocket,
  messagePort,
]);
