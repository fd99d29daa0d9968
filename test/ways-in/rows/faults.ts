import { expect } from 'vitest';
import { conflict, fault, method } from '../methods.js';
import { row } from '../row.js';
import { gate } from '../waiting.js';

const throwFault = (): never => {
  throw fault();
};
const rejectWithFault = (): Promise<never> => Promise.reject(fault());

const FAULTY = {
  'a method throws': method().callback(throwFault),
  'a method rejects': method().callback(rejectWithFault),
  'middleware throws': method()
    .use(throwFault)
    .callback(() => 1),
  'a sibling throws': [
    method().callback((_, { call }) => call('t.other')),
    method('other').callback(throwFault),
  ],
};

export const faults = [
  ...Object.entries(FAULTY).map(([title, methods]) =>
    row(title, [], async (cell) => {
      await cell.start(methods);
      await cell.expectFault(await cell.call());
      await cell.expectObserved(500);
    }),
  ),

  row('a result breaks .returns()', [], async (cell) => {
    const callback = () => 'text';
    await cell.start(method().returns('boolean').callback(callback));
    await cell.expectFault(await cell.call(), /failed validation/);
  }),

  row('a result cannot be encoded', ['encoding'], async (cell) => {
    await cell.start(method().callback(() => ({ toJSON: throwFault })));
    await cell.expectFault(await cell.call());
    await cell.expectObserved(500);
  }),

  row('an error that is meant for the caller is no fault', [], async (cell) => {
    await cell.start(method().callback(() => Promise.reject(conflict())));
    expect(await cell.call()).toMatchObject({ status: 409 });
  }),

  row('an error that middleware drops is reported', [], async (cell) => {
    const answered = gate();
    const forgetful = async (_, next) => void next();
    const callback = () => answered.opened.then(throwFault);
    await cell.start(method().use(forgetful).callback(callback));
    await cell.call();
    answered.open();
    await cell.expectReported();
  }),

  row('an error that middleware recovers from is not reported', [], async (cell) => {
    const recover = (_, next) => next().catch(() => 'fallback');
    await cell.start(method().use(recover).callback(rejectWithFault));
    expect(await cell.call()).toMatchObject({ status: 200 });
    expect(cell.logs).toEqual([]);
  }),
];
