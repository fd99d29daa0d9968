import { createApi } from 'mcbain';
import { math } from './math.ts';

export default createApi({ name: 'MyProject', topics: { Math: math } });
