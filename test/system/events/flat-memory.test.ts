import { expect, test } from 'vitest';
import { node, projectWith } from '../../support/projects.js';

const MAIN = `import { createBus } from 'mcbain/events';

const bus = await createBus({ events: { note: 'string' }, keep: 100 });
const { signal } = new AbortController();
const stuck = bus.subscribe('note', { key: 'stuck' });
await stuck.next();

async function heapAfter(from, to) {
  for (let count = from; count < to; count++) {
    const key = String(count);
    for await (const _ of bus.subscribe('note', { key: 'left ' + key, signal })) break;
    await bus.publish('note', key, { key, idempotencyKey: key });
    await bus.publish('note', key, { key: 'stuck' });
  }
  gc();
  return process.memoryUsage().heapUsed;
}
const before = await heapAfter(0, 5000);
console.log((await heapAfter(5000, 25_000)) - before, await stuck.next().catch(({ code }) => code));`;

test('memory stays flat through new keys, subscribers that leave, and one that is stuck', async () => {
  const cwd = projectWith({ 'main.js': MAIN });
  const { stdout } = await node(['--expose-gc', 'main.js'], { cwd });
  const [growth, ending] = stdout.trim().split(' ');
  expect(ending).toBe('EventsLost');
  expect(Number(growth)).toBeLessThan(500_000);
});
