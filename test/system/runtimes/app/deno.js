import { createHandler } from 'mcbain/http';
import { api, options } from './api.js';

Deno.serve(
  { hostname: '127.0.0.1', port: 0, onListen: ({ port }) => console.log(JSON.stringify({ port })) },
  createHandler(api, options),
);
