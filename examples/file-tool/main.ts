import { runCli } from 'mcbain/cli';
import api from './index.js';

await runCli(api, {
  name: 'file-tool',
  subcommands: {
    largest: {
      method: 'files.list',
      params: { sortBy: 'size' },
      summary: 'Lists the largest files first.',
    },
  },
});
