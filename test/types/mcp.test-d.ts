import { createApi, provide, topic } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { createMcpHandler, type McpServer, serveMcp } from 'mcbain/mcp';
import { expectTypeOf, test } from 'vitest';

const who = provide
  .base()
  .context<{ user: string }>()
  .provide('who')
  .callback((_, call) => call.context.user);
const api = createApi({ name: 'Test', topics: { T: topic({ methods: [who] }) } });

test('an MCP server must be given the context that its methods ask for', () => {
  expectTypeOf(serveMcp(api, { context: { user: 'a' } })).resolves.toEqualTypeOf<McpServer>();
  serveMcp(api, { context: async () => ({ user: 'a' }), readonly: true });
  createMcpHandler(api, { context: (request) => ({ user: request.url }), search: true });
  createHandler(api, { context: { user: 'a' }, mcp: { only: ['t'] } });
  // @ts-expect-error: the context is missing
  serveMcp(api);
  // @ts-expect-error: the context is wrong
  createMcpHandler(api, { context: { user: 1 } });
});
