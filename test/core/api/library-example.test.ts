import { expect, test } from 'vitest';
import api from '../../../examples/library/desk.js';
import library from '../../../examples/library/index.js';

const as = (token) => ({ headers: { authorization: `Bearer ${token}` } });

test("a base that another module extends runs both guards, and the staff's reach validation", async () => {
  const desk = await api.open();
  const codeFor = async (token) =>
    (await desk.safeCall('books.add', { title: '' }, as(token))).error.code;
  expect(await Promise.all(['forged', 'token-2', 'token-1'].map(codeFor))).toEqual([
    'Unauthorized',
    'Forbidden',
    'BadRequest',
  ]);
  await desk.close();
});

test('nobody is signed in without setup', async () => {
  const { error } = await library.safeCall('books.borrow', { id: 1 }, as('token-1'));
  expect(error.status).toBe(401);
});
