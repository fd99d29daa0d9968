import { serve } from 'mcbain/http';
import api from './index.js';

const { url } = await serve(api, {
  port: Number(process.env.PORT ?? 3000),
  context: (request) => ({ token: request.headers.authorization?.replace('Bearer ', '') }),
});
console.log(url);
