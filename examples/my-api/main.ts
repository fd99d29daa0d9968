import { BadRequest } from 'mcbain';
import api from './index.js';

console.log(api.call('math.add', { one: 1, two: 4 }));

try {
  // @ts-expect-error the compiler also sees that `two` is missing
  api.call('math.add', { one: 1 });
} catch (error) {
  if (!(error instanceof BadRequest)) throw error;
  console.log(error.rejects);
}
