import { tLatest, tSearch, tUploadWithFormData } from './made/orval.js';
import { photo, query } from './values.js';

const answers = [await tSearch([1, 2], query), await tUploadWithFormData(photo), await tLatest()];
console.log(JSON.stringify(answers.map(({ data }) => data)));
