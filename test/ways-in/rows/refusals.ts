import { expect, vi } from 'vitest';
import { method, refusal } from '../methods.js';
import { row } from '../row.js';
import { ENDLESS, iterator } from '../sources.js';

const signedIn = (call, next) => {
  if (call.headers.get('x-key') !== 'sesame') throw refusal();
  return next({ context: { user: 'root' } });
};

export const refusals = [
  row('middleware lets a caller in, who gets the result', ['body'], async (cell) => {
    const whoAmI = method()
      .use(signedIn)
      .callback((_, { context }) => context.user);
    await cell.start(whoAmI, { headers: { 'x-key': 'sesame' } });
    expect(await cell.call()).toMatchObject({ status: 200, value: 'root' });
  }),

  row('middleware refuses a caller, and the method does not run', [], async (cell) => {
    const callback = vi.fn();
    await cell.start(method().use(signedIn).callback(callback), { headers: { 'x-key': 'guess' } });
    expect(await cell.call()).toMatchObject({ status: 401 });
    expect(callback).not.toHaveBeenCalled();
    await cell.expectObserved(401);
  }),

  row("the API's own middleware refuses a stream before it is made", [], async (cell) => {
    const callback = vi.fn(iterator.callback(cell.source(iterator, ENDLESS)));
    await cell.start(method().callback(callback), { api: { use: [signedIn] } });
    expect(await cell.read()).toMatchObject({ status: 401, items: [] });
    expect(callback).not.toHaveBeenCalled();
  }),

  row('middleware refuses before validation can tell a stranger anything', [], async (cell) => {
    const callback = vi.fn();
    await cell.start(
      method().use(signedIn).param('user', { required: true, matches: /^\w+$/ }).callback(callback),
    );
    expect(await cell.call('m', { user: '?' })).toMatchObject({ status: 401 });
  }),

  row('a parameter of a path cannot climb out of its folder', ['a remote caller'], async (cell) => {
    const callback = vi.fn(() => 'read');
    await cell.start(
      method().route('GET /files/{+path}').param('path', 'string').callback(callback),
    );
    for (const path of ['../private', 'a/..', '..\\private', './a'])
      expect(await cell.call('m', { path }), path).toMatchObject({ status: 400 });
    expect(callback).not.toHaveBeenCalled();
    expect(await cell.call('m', { path: 'a/..b/c..' })).toMatchObject({ status: 200 });
  }),

  row("a parameter from a route's header is an ordinary one elsewhere", [], async (cell) => {
    const callback = vi.fn(() => 'done');
    const signed = method().param('key', 'string', { header: 'X-Key' }).callback(callback);
    await cell.start(signed, { headers: { 'x-key': 'from the header' } });
    const isRoute = cell.way.name === 'route';
    expect(await cell.call('m', { key: 'given' })).toMatchObject({ status: isRoute ? 400 : 200 });
    expect(await cell.call()).toMatchObject({ status: isRoute ? 200 : 400 });
    expect(callback.mock.calls.map(([{ key }]) => key)).toEqual([
      isRoute ? 'from the header' : 'given',
    ]);
  }),

  row('validation refuses a parameter, and the method does not run', [], async (cell) => {
    const callback = vi.fn();
    await cell.start(
      method().param('user', { required: true, matches: /^\w+$/ }).callback(callback),
    );
    expect(await cell.call('m', { user: '?' })).toMatchObject({ status: 400 });
    expect(callback).not.toHaveBeenCalled();
    await cell.expectObserved(400);
  }),
];
