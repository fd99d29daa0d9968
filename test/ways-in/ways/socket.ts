import { createSocketClient, serveSocket } from 'mcbain/socket';
import type { Way } from '../way.types.js';
import { callerOf } from './client.js';
import { hostOptions, served } from './server.js';

function callerOn(target, headers) {
  const client = createSocketClient(target, { headers });
  return { ...callerOf(client), dispose: client.close };
}

export const webSocket: Way = {
  name: 'WebSocket',
  transport: 'socket',
  start: (api, options) =>
    served((url, headers) => callerOn(`${url}/ws`, headers), {
      websocket: { allowHeaders: Object.keys(options.headers) },
    })(api, options),
};

export const messagePort: Way = {
  name: 'MessagePort',
  transport: 'socket',
  async start(api, options) {
    const { port1, port2 } = new MessageChannel();
    const { headers } = options;
    const allowHeaders = Object.keys(headers);
    const { close } = serveSocket(api, port1, { ...hostOptions(options), allowHeaders });
    return { ...callerOn(port2, headers), close };
  },
};
