import { createApi } from 'mcbain';
import math from './math.js';
import orders from './orders.js';

export default createApi({ name: 'MyAPI', topics: { Math: math, Orders: orders } });
