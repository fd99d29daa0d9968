import { run } from './projects.js';

/** Runs a shell command on a pseudo-terminal, by util-linux's `script`. */
export const onTerminal = (command, { columns = 80, rows = 1000, env, ...options } = {}) =>
  run('script', ['-qec', `stty cols ${columns} rows ${rows}; ${command}`, '/dev/null'], {
    env: { TERM: 'xterm', SHELL: '/bin/sh', ...env },
    input: null,
    ...options,
  });
