export { createMcpHandler, type McpHandlerOptions } from './fetch-handler.js';
export { type McpOptions, type McpServer, serveMcp } from './serve.js';
