import { serve } from 'mcbain/http';
import { api, options } from './api.js';

const { url } = await serve(api, { ...options, port: 0 });
console.log(JSON.stringify({ port: Number(new URL(url).port) }));
