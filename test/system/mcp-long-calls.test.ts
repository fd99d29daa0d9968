import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, provide, topic } from 'mcbain';
import { serve } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { CLIENTS, strictClient, textOf } from '../support/mcp.js';
import { served } from '../support/servers.js';

const PNG = Buffer.from('89504e470d0a1a0a0000', 'hex');
const FILES = {
  png: () => PNG,
  pdf: () => new File([PNG], 'a b.pdf', { type: 'application/pdf' }),
  csv: () => new File(['é'.repeat(600)], 'a.csv', { type: 'text/csv' }),
  large: () => new Blob([new Uint8Array(2 ** 19)], { type: 'image/png' }),
};

function workshop() {
  const state = { held: new Set(), ends: [], faults: [] };
  const methods = [
    provide('release')
      .param('id', 'string')
      .callback(async ({ id }) => {
        await sleep(20);
        state.held.delete(id);
      }),
    provide('hold')
      .param('id', 'string')
      .undoable()
      .callback(async ({ id }, call) => {
        await call.onUndo('t.release', { id });
        state.held.add(id);
        await once(call.signal, 'abort');
      }),
    provide('holdMany')
      .undoable()
      .callback(async function* (_, call) {
        await call.onUndo('t.release', { id: 'many' });
        state.held.add('many');
        for (;;) yield 1;
      }),
    provide('steps')
      .param('steps', v.array(v.number()))
      .callback(async ({ steps }, call) => {
        for (const done of steps) call.progress({ done, total: 5000, message: `at ${done}` });
        await sleep(50);
      }),
    provide('count')
      .param('to', 'integer')
      .param('after', { one_of: ['end', 'wait', 'throw'], default: 'end' })
      .returns('integer')
      .readonly()
      .callback(async function* ({ to, after }) {
        for (let n = 0; n < to; n++) yield n;
        if (after === 'wait') await new Promise(() => {});
        if (after === 'throw') throw new Error('broken');
      }),
    provide('rows')
      .returns(v.object({ rows: v.array(v.object({ at: v.date() })), total: v.number() }))
      .callback(() => ({ rows: Array(500).fill({ at: new Date(0) }), total: 500 })),
    provide('exact')
      .returns(v.pipe(v.string(), v.length(5000)))
      .callback(() => 'x'.repeat(5000)),
    provide('file')
      .param('kind', 'string')
      .callback(({ kind }) => FILES[kind]()),
  ];
  const observers = [{ end: ({ transport, status }) => state.ends.push(`${transport} ${status}`) }];
  return {
    ...state,
    api: createApi({ name: 'Test', topics: { T: topic({ methods }) }, observers }),
  };
}

async function open(connect, limits) {
  const shop = workshop();
  const mcp = { resultLimits: { items: 5, characters: 500, bytes: 2 ** 18, ...limits } };
  const url = `${await served(shop.api, { mcp, onError: (error) => shop.faults.push(error) })}/mcp`;
  return { ...shop, url, ...(await connect({ url })) };
}

describe.each(Object.entries(CLIENTS))('%s', (_, connect) => {
  test('gets progress that only grows', async () => {
    const { call } = await open(connect);
    const seen = [];
    await call('t_steps', { steps: [0, 2, 2, 1, 3] }, { onprogress: (one) => seen.push(one) });
    expect(seen).toEqual([0, 2, 3].map((n) => ({ progress: n, total: 5000, message: `at ${n}` })));
  });

  test("cancels its own call, which rolls back, and not another client's", async () => {
    const { call, url, held, faults, ends } = await open(connect);
    const other = await connect({ url });
    const [mine, theirs] = [new AbortController(), new AbortController()];
    const calls = Promise.allSettled([
      call('t_hold', { id: 'mine' }, { signal: mine.signal }),
      other.call('t_hold', { id: 'theirs' }, { signal: theirs.signal }),
    ]);
    await expect.poll(() => held.size).toBe(2);
    mine.abort();
    await expect.poll(() => [...held]).toEqual(['theirs']);
    theirs.abort();
    await calls;
    await expect.poll(() => ends).toEqual(['sibling 200', 'mcp 499', 'sibling 200', 'mcp 499']);
    expect([held.size, faults]).toEqual([0, []]);
  });

  test('is answered by a server that shuts down, after the rollback', async () => {
    const { api, held } = workshop();
    const server = await serve(api, { port: 0, signals: [], closeTimeout: 0, mcp: true });
    const { call } = await connect({ url: `${server.url}/mcp` });
    const calling = call('t_hold', { id: 'a' });
    await expect.poll(() => held.size).toBe(1);
    await server.close();
    expect(held.size).toBe(0);
    expect(textOf(await calling)).toBe('ServiceUnavailable: The server is shutting down');
  });

  test('gets a stream as a list, which says when it was cut', async () => {
    const { call, ends } = await open(connect);
    const items = [0, 1, 2, 3, 4];
    expect((await call('t_count', { to: 5 })).structuredContent).toEqual({ items });
    const note = 'The stream was cut at the limit of 5 items.';
    const cut = await call('t_count', { to: 1e15 });
    expect(cut.isError).toBeUndefined();
    expect(cut.structuredContent).toEqual({ items, truncated: note });
    expect(textOf(cut)).toBe(`{"items":[0,1,2,3,4]}\n${note}`);
    expect(ends).toEqual(['mcp 200', 'mcp 200']);
  });

  test('gets a large result cut to fit its schema', async () => {
    const { call } = await open(connect);
    const { content, structuredContent, isError } = await call('t_rows');
    expect([isError, content[0].text.length <= 500]).toEqual([undefined, true]);
    expect(structuredContent).toEqual({
      ...JSON.parse(content[0].text),
      truncated: content[1].text,
    });
    expect(structuredContent.total).toBe(500);
    expect(content[1].text).toMatch(
      /^The result was cut: it has 17022 characters, and the limit is 500/,
    );
    expect(textOf(await call('t_exact'))).toMatch(
      /^The call succeeded.*\nx{400,500}\nThe result was cut/,
    );
  });

  test('gets bytes as an image or a resource', async () => {
    const { call } = await open(connect);
    const last = async (kind) => (await call('t_file', { kind })).content.at(-1);
    const data = PNG.toString('base64');
    expect(await last('png')).toEqual({ type: 'image', mimeType: 'image/png', data });
    expect((await last('pdf')).resource).toEqual({
      uri: 'mcbain-result:a%20b.pdf',
      mimeType: 'application/pdf',
      blob: data,
    });
    expect((await last('csv')).resource.text).toBe('é'.repeat(500));
    expect((await last('large')).text).toContain('cut at the limit of 262144 bytes');
  });
});

test('a quiet stream is cut in time, and a broken one fails', async () => {
  const { call, faults } = await open(strictClient, { streamTime: 200 });
  expect((await call('t_count', { to: 1, after: 'wait' })).structuredContent).toEqual({
    items: [0],
    truncated: 'The stream was cut at the limit of 200 ms.',
  });
  expect(faults).toEqual([]);
  expect(textOf(await call('t_count', { to: 1, after: 'throw' }))).toMatch(/^InternalError/);
  expect(faults).toHaveLength(1);
});

test('an undoable stream that is cut says that it was rolled back', async () => {
  const { call, held, faults } = await open(strictClient);
  const result = await call('t_holdMany');
  expect(textOf(result)).toContain('its undoable changes were rolled back');
  expect([result.isError, held.size, faults]).toEqual([undefined, 0, []]);
});

test('a flood of progress is thinned out, and keeps its end', async () => {
  const { call } = await open(strictClient);
  const seen = [];
  const steps = Array.from({ length: 5001 }, (_, n) => n);
  await call('t_steps', { steps }, { onprogress: ({ progress }) => seen.push(progress) });
  expect([seen.length < 500, seen.at(-1)]).toEqual([true, 5000]);
});
