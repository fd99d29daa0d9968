import { expect } from 'vitest';
import { fault, method } from '../methods.js';
import { row } from '../row.js';
import { eventually } from '../waiting.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A method and its sibling, which note their ids. */
const noting = (ids: string[]) => [
  method().callback((_, { id, call }) => {
    ids.push(id);
    return call('t.other');
  }),
  method('other').callback((_, { id }) => ids.push(id)),
];

export const requestIds = [
  row("a method, its sibling and observers get the caller's id", [], async (cell) => {
    const ids = [];
    await cell.start(noting(ids), { headers: { 'x-request-id': 'abc-1' } });
    await cell.call();
    await cell.expectObserved(200);
    expect([...ids, ...cell.events.map(({ id }) => id)]).toEqual(Array(4).fill('abc-1'));
  }),

  row('in place of a malformed id, each call gets a new one', [], async (cell) => {
    const ids = [];
    await cell.start(noting(ids), { headers: { 'x-request-id': 'a "b"' } });
    await cell.call();
    await cell.call();
    await cell.expectObserved(200, 200);
    expect(ids).toEqual([expect.stringMatching(UUID), ids[0], expect.stringMatching(UUID), ids[2]]);
    expect(ids[0]).not.toBe(ids[2]);
    expect(cell.events.map(({ id }) => id)).toEqual(ids);
  }),

  row('the last argument of onError names the call', ['a remote caller'], async (cell) => {
    const told = [];
    let id = '';
    const crash = method().callback((_, call) => {
      ({ id } = call);
      throw fault();
    });
    await cell.start(crash, { onError: (...given) => told.push(given.at(-1)) });
    await cell.call();
    await eventually(() => expect(told).toMatchObject([{ id, method: 't.m' }]));
  }),
];
