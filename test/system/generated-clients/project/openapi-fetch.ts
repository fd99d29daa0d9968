import createClient from 'openapi-fetch';
import type { paths } from './made/paths.js';
import { baseUrl, photo, query } from './values.js';

const client = createClient<paths>({ baseUrl });
const found = await client.GET('/search/{ids}', { params: { path: { ids: [1, 2] }, query } });
// openapi-fetch leaves a form to its user, and types a file as a string.
const uploaded = await client.POST('/photos', {
  body: { ...photo, file: '' },
  bodySerializer({ at, width }) {
    const form = new FormData();
    form.set('file', photo.file);
    form.set('at', new Blob([JSON.stringify(at)], { type: 'application/json' }));
    form.set('width', String(width));
    return form;
  },
});
const latest = await client.GET('/latest');
console.log(JSON.stringify([found.data, uploaded.data, latest.data]));
