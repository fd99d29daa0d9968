import { provide } from 'mcbain';
import { expectTypeOf, test } from 'vitest';

test('object types a value as hash does, and a description changes no type', () => {
  provide('m')
    .param('named', 'object')
    .param('ruled', { object: true, required: true }, { deprecated: 'Use named.' })
    .param('keyed', { required: true, keys: { a: { integer: true, description: 'A.' } } })
    .returns('object', { description: 'The same.' })
    .callback(({ named, ruled, keyed }) => {
      expectTypeOf(named).toEqualTypeOf<Record<string, unknown>>();
      expectTypeOf(ruled).toEqualTypeOf<Record<string, unknown>>();
      expectTypeOf(keyed.a).toEqualTypeOf<number | undefined>();
      return named;
    });
});
