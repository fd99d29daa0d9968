import { serveNats } from 'mcbain/nats';
import shop from './shop.js';

await serveNats(shop, { servers: process.argv[2] });
console.log('ready');
