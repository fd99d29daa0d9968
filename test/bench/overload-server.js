/** Serves a method that holds one of 8 connections for 20 ms, and tells its parent the URL. */

import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, provide, topic } from 'mcbain';
import { serve } from 'mcbain/http';

const pool = Array.from({ length: 8 }, () => Promise.resolve());
let turn = 0;

const query = provide().callback(() => {
  const at = turn++ % pool.length;
  pool[at] = pool[at].then(() => sleep(20, 1));
  return pool[at];
});

const api = createApi({ name: 'Bench', topics: { db: topic({ methods: { query } }) } });
process.send((await serve(api, { port: 0, limits: { calls: 24 } })).url);
process.on('disconnect', () => process.exit());
