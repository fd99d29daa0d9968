import { DefinitionError, NotFound, provide } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { apiOf } from '../../support/apis.js';

const calling = (spec, callback) => () =>
  apiOf(provide('m').param('x', spec).callback(callback)).call('t.m', { x: { n: 1 } });
const echo = ({ x }) => x;
const echoLater = async ({ x }) => x;

describe.each([
  ['Zod 4', (step) => z.object({ n: z.number().transform(step) })],
  ['Zod 3', (step) => z3.object({ n: z3.number().transform(step) })],
  ['Zod Mini', (step) => mini.object({ n: mini.pipe(mini.number(), mini.transform(step)) })],
])('a transformation in %s', (_, specOf) => {
  const missing = new NotFound('No such user');

  test('runs once if it returns a promise', async () => {
    const step = vi.fn((n) => Promise.resolve(n + 1));
    expect(await calling(specOf(step), echoLater)()).toEqual({ n: 2 });
    expect(step).toHaveBeenCalledOnce();
  });

  test('fails the call if it rejects, and leaves no rejection unhandled', async () => {
    await expect(
      calling(
        specOf(() => Promise.reject(missing)),
        echoLater,
      )(),
    ).rejects.toBe(missing);
  });

  test('fails a synchronous call with what it throws', () => {
    const step = vi.fn(() => {
      throw missing;
    });
    expect(calling(specOf(step), echo)).toThrow(missing);
    expect(step).toHaveBeenCalledOnce();
  });

  test('cannot return a promise in a synchronous call', () => {
    expect(
      calling(
        specOf(async (n) => n),
        echo,
      ),
    ).toThrow('Make the callback async');
  });
});

test.each([z, z3])('an async refinement runs once (%#)', async (zod) => {
  const check = vi.fn(async () => false);
  await expect(calling(zod.any().refine(check, 'taken'), echoLater)()).rejects.toMatchObject({
    issues: [{ message: 'taken' }],
  });
  expect(check).toHaveBeenCalledOnce();
});

test.each([z, z3])('a valibot schema inside Zod gets advice (%#)', (zod) => {
  const call = calling(zod.object({ n: v.number() }), echo);
  expect(call).toThrow(DefinitionError);
  expect(call).toThrow('valibot cannot stand inside one of Zod');
});
