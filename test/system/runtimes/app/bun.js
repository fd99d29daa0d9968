import { createHandler } from 'mcbain/http';
import { api, options } from './api.js';

const { port } = Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: createHandler(api, options) });
console.log(JSON.stringify({ port }));
