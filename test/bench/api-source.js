/** The source of a small API named MyAPI, with `math.add` and `orders.place`, for a project. */
export function apiSource(language) {
  const typed = (annotation) => (language === 'ts' ? annotation : '');
  return `import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';

const add = provide('add')
  .description('Receives two integers, returns their sum.')
  .param('one', { integer: true, required: true })
  .param('two', { integer: true, required: true })
  .returns('integer')
  .callback(({ one, two })${typed(': number')} => one + two);

const place = provide('place')
  .description('Places an order, returns its number of lines.')
  .param('status', v.picklist(['draft', 'placed']))
  .param('items', v.array(v.object({ sku: v.string(), quantity: v.number() })))
  .returns('integer')
  .callback(({ items })${typed(': number')} => items.length);

export default createApi({
  name: 'MyAPI',
  topics: { Math: topic({ methods: [add] }), Orders: topic({ methods: [place] }) },
});
`;
}
