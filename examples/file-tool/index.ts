import { createApi } from 'mcbain';
import files from './files.js';
import fr from './fr.js';

export default createApi({
  name: 'FileTool',
  version: '1.0.0',
  description: 'Lists, finds, checks and renames files.',
  topics: { Files: files },
  translations: { fr },
});
