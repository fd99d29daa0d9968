/** Reads one item of an endless stream, starts a long call, and then hangs. */
import { createNatsClient } from 'mcbain/nats';

const client = await createNatsClient('Shop', { servers: process.argv[2] });
const items = await client.call('t.count', { to: 1e9 });
console.log((await items.next()).value);
await client.call('work.wait', { id: 'orphan', ms: 600_000 });
