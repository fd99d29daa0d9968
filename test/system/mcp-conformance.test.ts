import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, EXAMPLES, node, projectWith, ROOT } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const OFFICIAL = `${ROOT}/node_modules/@modelcontextprotocol`;

/** The tools that the conformance suite calls, as methods of a topic `test`. */
const API = `
import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, MethodError, provide, topic } from 'mcbain';

const file = (type) => () => new File(['content'], 'sample', { type });
const methods = Object.entries({
  simple_text: () => 'Some text.',
  image_content: file('image/png'),
  audio_content: file('audio/wav'),
  embedded_resource: file('text/plain'),
  error_handling() {
    throw new MethodError('Refused', { status: 409, message: 'It always fails.' });
  },
  async tool_with_progress(_, call) {
    for (const done of [0, 50, 100]) {
      call.progress({ done, total: 100 });
      await sleep(50);
    }
  },
}).map(([name, callback]) => provide(name).callback(callback));
export default createApi({ name: 'Suite', topics: { Test: topic({ methods }) } });`;

let cwd = '';
let url = '';
beforeAll(async () => {
  cwd = projectWith({ 'api.js': API });
  url = `${(await serverProcess([BIN, 'serve', './api.js', '--mcp', '--port', '0'], { cwd })).url}/mcp`;
});

// The others need what an API does not have: prompts, sampling, elicitation, logging, completion,
// subscriptions, resumable streams, a result of mixed content, or fixed resources and schemas.
test.concurrent.each([
  'server-initialize',
  'ping',
  'tools-list',
  'tools-call-simple-text',
  'tools-call-image',
  'tools-call-audio',
  'tools-call-embedded-resource',
  'tools-call-error',
  'tools-call-with-progress',
  'resources-list',
  'server-sse-multiple-streams',
  'dns-rebinding-protection',
])('the conformance suite passes %s', async (scenario) => {
  const args = ['server', '--url', url, '--scenario', scenario];
  const { code, stdout } = await node([`${OFFICIAL}/conformance/dist/index.js`, ...args], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Passed: ([1-9]\d*)\/\1, 0 failed/)]);
});

describe("the Inspector's command line", () => {
  async function inspect(...args) {
    // It looks for its package.json from the working directory.
    const { stdout, stderr } = await node(['index.js', ...args], {
      cwd: `${OFFICIAL}/inspector-cli/build`,
    });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }

  test('calls a tool on standard I/O', async () => {
    const command = [process.execPath, BIN, 'mcp', `${EXAMPLES}/my-api`];
    const call = '--method tools/call --tool-name math_add --tool-arg one=1 two=4'.split(' ');
    expect((await inspect(...command, ...call)).structuredContent).toEqual({ result: 5 });
  });

  test('lists the tools over HTTP', async () => {
    const { tools } = await inspect(url, '--method', 'tools/list');
    expect(tools.map(({ name }) => name)).toContain('test_simple_text');
  });
});
