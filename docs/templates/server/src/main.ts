import { serve } from 'mcbain/http';
import api from './index.ts';

const { url } = await serve(api, {
  host: process.env.HOST ?? '127.0.0.1',
  port: Number(process.env.PORT ?? 3000),
});
console.log(url);
