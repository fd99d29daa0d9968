import { runCli } from 'mcbain/cli';

await runCli(process.env.SHOP_URL, { name: 'shop' });
