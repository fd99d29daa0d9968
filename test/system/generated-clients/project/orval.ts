import { tLatest, tSearch, tUpload } from './made/orval.js';
import { photo, query } from './values.js';

const answers = [await tSearch([1, 2], query), await tUpload(photo), await tLatest()];
console.log(JSON.stringify(answers.map(({ data }) => data)));
