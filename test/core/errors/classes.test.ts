import { BadRequest, McBainError, NotFound } from 'mcbain';
import { expect, test } from 'vitest';
import * as otherCopy from '../../../dist/index.js';
import { tryParams } from '../../support/apis.js';

test('instanceof holds across two copies, for subclasses too', () => {
  class Gone extends otherCopy.NotFound {}
  class Moved extends otherCopy.NotFound {}
  const classes = [Gone, NotFound, McBainError, Error, Moved, BadRequest];
  expect(otherCopy.NotFound).not.toBe(NotFound);
  expect(classes.map((type) => new Gone('x') instanceof type)).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
  expect([new NotFound('x') instanceof Gone, new Error() instanceof McBainError]).toEqual([
    false,
    false,
  ]);
});

test('toJSON has every field and no stack', () => {
  expect(JSON.parse(JSON.stringify(tryParams({ two: 'integer' }, {}).error))).toEqual({
    name: 'BadRequest',
    message: 'Parameters failed validation',
    status: 400,
    code: 'BadRequest',
    rejects: { two: ['required(1)'] },
    issues: [{ path: ['two'], rule: 'required(1)', message: 'is required' }],
  });
});
