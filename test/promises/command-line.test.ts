import { describe, expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { folderWith, mcbain } from '../support/projects.js';
import { served } from '../support/servers.js';
import api from './api.js';

/** The commands of 0.1.0 and 0.2.0. `--name=` takes a value, and a bare word is one of its choices. */
const COMMANDS = {
  describe: `--api= --header= --lang= --out= --search= --program=
    --format= text markdown man html json openapi catalogue`,
  call: '--api= --header=',
  test: '--api= --header= --all --context=',
  diff: '--header= --format= text json',
  serve: `--api= --port= --host= --socket= --base-path= --watch --log --keep-alive-timeout= --cors=
    --cors-credentials --allow-host= --allow-filesystem --json-rpc --mcp --hide-docs`,
  work: '--api= --nats= --only= --concurrency= --backlog= --log --allow-filesystem --hide-docs',
  mcp: '--api= --header= --only= --readonly --search --limit= --allow-filesystem',
  compile: '--api= --out= --check',
  bundle: '--out=',
  completion: 'bash zsh fish tcsh',
};

describe('mcbain', () => {
  // Help is printed from the table that the parser reads.
  test.concurrent.each(Object.entries(COMMANDS))('%s keeps its flags', async (command, words) => {
    const { code, stdout } = await mcbain([command, '--help']);
    const flags = [...stdout.matchAll(/^ +(?:-\w, )?(--[\w-]+)( <)?/gm)].map(
      ([, flag, value]) => flag + (value ? '=' : ''),
    );
    const listed = [...flags, ...stdout.split(/\W+/)];
    expect(code).toBe(0);
    expect(stdout).toContain(`mcbain ${command}`);
    expect(words.split(/\s+/).filter((word) => !listed.includes(word))).toEqual([]);
  });

  test('keeps --version', async () => {
    expect((await mcbain(['--version'])).stdout).toMatch(/\d+\.\d+\.\d+/);
  });
});

describe('a runCli program', () => {
  const cwd = folderWith({ 'prog.conf': '[profile=big]\ntwo=40\n' });
  const env = { PATH: process.env.PATH, XDG_STATE_HOME: cwd, PAGER: 'true', VIEWER: 'true' };
  const run = (line, source = api) => cli(source, line.split(' '), { cwd, env });
  const ADD = 't add --one 1 --two 4';

  test.each([
    ...['--help', '-h', '-?'].map((flag) => [flag, /Usage/]),
    ['--version', /1\.2\.3/],
    ['-v', /1\.2\.3/],
    ['--subcommands', /add/],
    ...['text', 'text-simple', 'text-pretty', 'csv'].map((name) => [
      `${ADD} --format ${name}`,
      /^5\s+$/m,
    ]),
    [`${ADD} --format yaml`, /^- 200\n- OK\n- 5\n/],
    [`${ADD} --format json`, /^\[200,"OK",5\]\n$/],
    [`${ADD} --json`, /^\[200,"OK",5\]\n$/],
    [`${ADD} --json --naked-res`, /^5\n$/],
    [`${ADD} --page-result`, /^(5\n)?$/],
    [`${ADD} --view-result`, /^$/],
    ['t dry --dry-run', /^true\n$/],
    ['t add --one 2 --config-path prog.conf --config-profile big', /^42\n$/],
    ...['off', 'error', 'warn', 'info', 'debug', 'trace'].map((level) => [
      `${ADD} --log-level ${level}`,
      /^5\n$/,
    ]),
    ...['--no-config', '--quiet', '--verbose', '--debug', '--trace'].map((flag) => [
      `${ADD} ${flag}`,
      /^5\n$/,
    ]),
  ])('takes %s', async (line, output) => {
    expect(await run(line)).toMatchObject({ code: 0, stdout: expect.stringMatching(output) });
  });

  test('takes the options of its history', async () => {
    for (const line of ['t change', '--history', '--undo', '--redo', '--clear-history'])
      expect(await run(line), line).toMatchObject({ code: 0 });
  });

  test('takes --header when it is remote', async () => {
    const tokens = [];
    const context = ({ headers }) => ({ count: tokens.push(headers.token) });
    const url = await served(api, { context });
    expect(await run(`--header token:abc ${ADD}`, url)).toMatchObject({ code: 0, stdout: '5\n' });
    expect(tokens).toContain('abc');
  });

  test.each([
    [`${ADD} --unheard-of`, 100],
    ['t missing', 104],
    ['t full', 109],
    ['t crash', 200],
    ['t exit', 3],
  ])('ends %s with the exit code %i', async (line, code) => {
    expect(await run(line)).toMatchObject({ code });
  });
});
