import { createHandler } from 'mcbain/http';
import { api, options } from './api.js';

export default { fetch: createHandler(api, options) };
