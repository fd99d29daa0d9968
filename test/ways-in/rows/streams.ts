/** Every kind of stream in every state. The cell itself checks that each source is closed, and only once. */
import { createReadStream } from 'node:fs';
import * as v from 'valibot';
import { expect } from 'vitest';
import { folderWith } from '../../support/projects.js';
import type { Cell } from '../cell.js';
import { method, refusal } from '../methods.js';
import { type Row, row } from '../row.js';
import { ENDLESS, KINDS, type Kind, lettersOf, type Plan, type Source } from '../sources.js';
import { eventually } from '../waiting.js';

const ANY_STATUS = expect.any(Number);

function statesOf(kind: Kind): Row[] {
  const toRun = kind.needs?.toRun ?? [];
  async function start(cell: Cell, plan: Plan, builder = method()): Promise<Source> {
    const source = cell.source(kind, plan);
    await cell.start(builder.callback(kind.callback(source)));
    return source;
  }

  return [
    row('read to the end', ['items'], async (cell) => {
      await start(cell, { items: 3 });
      const { status, items } = await cell.read();
      expect([status, lettersOf(items, kind)]).toEqual([200, 'abc']);
      await cell.expectObserved(200);
    }),

    row('unread', toRun, async (cell) => {
      await start(cell, ENDLESS);
      expect(await cell.read(0)).toMatchObject({ status: cell.has('no streams') ? 400 : 200 });
      await cell.expectObserved(ANY_STATUS);
    }),

    row('left half way', ['items'], async (cell) => {
      await start(cell, ENDLESS);
      expect(await cell.read(1)).toMatchObject({ status: 200 });
      await cell.expectObserved(ANY_STATUS);
    }),

    ...['before its first item', 'after an item'].map((when, items) =>
      row(`quiet ${when} when the caller goes`, ['items'], async (cell) => {
        const source = await start(cell, { items, after: 'go quiet' });
        const answer = cell.read();
        await source.wentQuiet();
        answer.hangUp();
        await answer;
        await cell.expectObserved(ANY_STATUS);
      }),
    ),

    row('failing before its first item', ['items'], async (cell) => {
      await start(cell, { items: 0, after: 'fail' });
      await cell.expectFault(await cell.read());
    }),

    row('failing after an item', ['items'], async (cell) => {
      await start(cell, { items: 1, after: 'fail' });
      const outcome = await cell.read();
      if (!kind.isBytes || cell.has('a problem after bytes')) return cell.expectFault(outcome);
      expect(outcome.status).not.toBe(200);
      await cell.expectReported();
    }),

    row('refused by middleware after the method has returned it', toRun, async (cell) => {
      const refuse = (_, next) => next().then(() => Promise.reject(refusal()));
      await start(cell, ENDLESS, method().use(refuse));
      expect(await cell.read()).toMatchObject({ status: 401, items: [] });
      await cell.expectObserved(401);
    }),

    row('replaced by middleware after the method has returned it', toRun, async (cell) => {
      const replace = (_, next) => next().then(() => 'cached');
      await start(cell, ENDLESS, method().use(replace));
      expect(await cell.call()).toMatchObject({ status: 200 });
      await cell.expectObserved(200);
    }),

    row('refused by .returns()', ['items'], async (cell) => {
      await start(cell, ENDLESS, method().returns('boolean'));
      const outcome = await cell.read();
      expect(outcome.items).toEqual([]);
      await cell.expectFault(outcome, /failed validation/);
    }),
  ].map((state) => ({ ...state, title: `${kind.name}, ${state.title}` }));
}

/** A method that returns a file. */
function download(builder, name: string) {
  const path = `${folderWith({ 'a.txt': 'abc' })}/${name}`;
  const opened = [];
  const callback = () => opened[opened.push(createReadStream(path)) - 1];
  const expectClosed = () =>
    eventually(() => expect(opened.map(({ closed }) => closed)).toEqual([true]));
  return { declared: builder.callback(callback), expectClosed };
}

const ofBytes = () => method().returns(v.instance(Uint8Array));

const files = [
  row('a file with .returns(), unread', [], async (cell) => {
    const { declared, expectClosed } = download(ofBytes(), 'a.txt');
    await cell.start(declared);
    await cell.read(0);
    await expectClosed();
  }),

  row('a missing file with .returns(), unread', [], async (cell) => {
    const { declared, expectClosed } = download(ofBytes(), 'missing.txt');
    await cell.start(declared);
    await cell.read(0);
    await expectClosed();
    await cell.close();
    // A way that reads ahead meets the error, and one that does not never will.
    if (cell.faults.length > 0) await cell.expectReported(/ENOENT/);
  }),

  row('a missing file that fails while middleware still waits', ['items'], async (cell) => {
    const audit = async (_, next) => {
      const result = await next();
      await file.expectClosed();
      return result;
    };
    const file = download(method().use(audit), 'missing.txt');
    await cell.start(file.declared);
    await cell.expectFault(await cell.read(), /ENOENT/);
  }),
];

export const streams = [...KINDS.flatMap(statesOf), ...files];
