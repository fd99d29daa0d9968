/** The API that every runtime serves on its own sockets. */
import { createApi, provide, topic } from 'mcbain';

const counts = { made: 0, open: 0 };

const methods = [
  provide('epoch').callback(() => new Date(0)),
  provide('header')
    .param('name', 'string')
    .callback(({ name }, { headers }) => headers.get(name)),
  provide('counts').callback(() => counts),
  provide('endless').callback(async function* () {
    counts.open++;
    try {
      for (counts.made = 0; ;) yield `${counts.made++}`.padEnd(1000);
    } finally {
      counts.open--;
    }
  }),
];

export default createApi({ name: 'Sockets', topics: { T: topic({ methods }) } });
