import { provide, topic } from 'mcbain';

export const math = topic({
  methods: {
    /** Divides `top` by `bottom`, or throws `ByZero`. */
    divide: provide()
      .description('Divides one number by another.')
      .param('top', 'number', { position: 0 })
      .param('bottom', 'number', { position: 1 })
      .returns('number')
      .throws('ByZero', { status: 422, description: 'The bottom is zero.' })
      .example({ params: { top: 1, bottom: 4 }, result: 0.25 })
      .readonly()
      .callback(({ top, bottom }, call) => (bottom === 0 ? call.fail('ByZero') : top / bottom)),
  },
});
