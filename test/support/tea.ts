import { chmodSync } from 'node:fs';
import { BIN, projectWith } from './projects.js';
import { TEA } from './tea-source.js';

/** A project with `tea` and `mcbain` in its PATH. */
export function teaProject(options = {}) {
  const cwd = projectWith({
    'tea-shop.js': TEA,
    'bin/tea': `#!/usr/bin/env node
      import { runCli } from 'mcbain/cli';
      await runCli(() => import('../tea-shop.js'), { name: 'tea', ...${JSON.stringify(options)} });`,
    'bin/mcbain': `#!/bin/sh\nexec node ${BIN} "$@"`,
    'tea.conf': '[profile=morning]\nkind = black',
    'docs/local/best one.txt': '',
    'docs/local/brief.md': '',
    'my files/a b': '',
    'my files/a$c': '',
  });
  for (const name of ['tea', 'mcbain']) chmodSync(`${cwd}/bin/${name}`, 0o755);
  return {
    cwd,
    env: {
      PATH: `${cwd}/bin:${process.env.PATH}`,
      HOME: cwd,
      XDG_CONFIG_HOME: cwd,
      XDG_DATA_HOME: cwd,
      LC_ALL: 'C.UTF-8',
    },
  };
}
