import { serve } from 'mcbain/http';
import api from './index.js';

const { url } = await serve(api, { port: Number(process.env.PORT ?? 3000) });
console.log(url);
