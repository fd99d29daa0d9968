import { runCli } from 'mcbain/cli';
import api from './index.ts';

await runCli(api, { name: 'my-project' });
