import { createEndpoint } from 'mcbain/endpoint';
import { serveSocket } from 'mcbain/socket';
import { api } from './socket-api.js';

const endpoint = createEndpoint(api, { transport: 'socket' });

const { port } = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  fetch(request, server) {
    if (!server.upgrade(request, { data: { headers: request.headers } }))
      return new Response(null, { status: 426 });
  },
  websocket: {
    open(socket) {
      socket.data.served = serveSocket(endpoint, socket, { headers: socket.data.headers });
    },
    message: (socket, frame) => socket.data.served.receive(frame),
    close: (socket) => socket.data.served.end(),
  },
});
console.log(JSON.stringify({ port }));
