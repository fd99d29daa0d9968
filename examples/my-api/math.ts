import { provide, topic } from 'mcbain';

export default topic({
  methods: [
    provide('add')
      .description('Receives two integers, returns their sum.')
      .param('one', { integer: true, required: true })
      .param('two', { integer: true, required: true })
      .returns('integer')
      .callback(({ one, two }) => one + two),
  ],
});
