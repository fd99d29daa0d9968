// Checks every code block of README.md and docs/. One page: `npm run test:docs -- -t docs/cli.md`.
// Each page gets a project of its own, with mcbain installed and a copy of examples/, and needs a
// sample that runs. A note is an HTML comment above a block: `<!-- not run: needs a browser -->`.
//
// ts       Type-checked and run. Blocks form one module, in order, which runs after the page's commands.
//          It must exit with 0, and print only what its `// prints: a line` comments say.
//          `expression; // => value`, on one line, must be reached and be strictly equal.
//          With the note `not run: <reason>`, a block is only type-checked.
// console  Each `$ command` runs in a new shell, must print exactly what follows, and must exit with 0.
//          One that fails on purpose ends in `; echo $?`, and shows its exit code.
//          With `serving: <arguments of mcbain serve>`, http://127.0.0.1:3000 stands for that server.
// sh       Needs `run by: <test file>`, and that file must hold each command.
// text     Needs `folders`: each word that ends in `/` must be a folder of this repository.
// json, yaml and ini are parsed. Any other language fails.
//
// nats://127.0.0.1:4222 stands for a broker of the page's own. `working: <API and arguments of mcbain work>`
// starts a worker on it, for the rest of the page.
// With `output of: <command>`, a block of any language must be exactly what the command prints.
// A block that starts with `// name.ts` or `# name.conf` is that file. Something must load a .ts file.
// With `run by: <test file>`, that test must name the file, and runs it in a project of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'vitest';
import { ROOT } from '../../support/projects.js';
import { checkPage } from './check-page.js';

const PAGES = readdirSync(`${ROOT}/docs`, { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test.concurrent.each(['README.md', ...PAGES])('%s', (page) =>
  checkPage(readFileSync(`${ROOT}/${page}`, 'utf8')),
);
