import { runCli } from 'mcbain/cli';
import packageJson from '../package.json' with { type: 'json' };
import api from './index.ts';

await runCli(api, { name: 'my-project', version: packageJson.version });
