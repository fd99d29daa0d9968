import { createEndpoint } from 'mcbain/endpoint';
import { serveSocket } from 'mcbain/socket';
import { api } from './socket-api.js';

const endpoint = createEndpoint(api, { transport: 'socket' });

Deno.serve(
  { hostname: '127.0.0.1', port: 0, onListen: ({ port }) => console.log(JSON.stringify({ port })) },
  (request) => {
    const headers = new Headers(request.headers);
    const { socket, response } = Deno.upgradeWebSocket(request);
    serveSocket(endpoint, socket, { headers });
    return response;
  },
);
