import { tLatest, tSearch, tUpload } from './made/hey-api/index.js';
import { baseUrl, photo, query } from './values.js';

const found = await tSearch({ baseUrl, path: { ids: [1, 2] }, query });
const uploaded = await tUpload({ baseUrl, body: photo });
const latest = await tLatest({ baseUrl });
console.log(JSON.stringify([found, uploaded, latest].map(({ data, error }) => data ?? error)));
