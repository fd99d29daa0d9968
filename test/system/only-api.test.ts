import { describe, expect, test } from 'vitest';
import { mcbain, projectWith } from '../support/projects.js';

const moduleOf = (name) => `import { createApi, provide, topic } from 'mcbain';
  const two = provide().example({ params: {}, result: 2 }).callback(() => 2);
  export default createApi({ name: '${name}', topics: { Sums: topic({ methods: { two } }) } });`;

describe.concurrent('a command without the name of an API', () => {
  test.each([
    [['test'], { stdout: 'ok    sums.two: example 1\n1 passed\n' }],
    [['compile', '--out', 'validators.js'], {}],
    [['mcp'], { stdout: '' }],
  ])("%j takes the project's only one", async (args, output) => {
    const cwd = projectWith({ 'src/index.js': moduleOf('Shop') }, ['@modelcontextprotocol/server']);
    expect(await mcbain(args, { cwd })).toMatchObject({ code: 0, ...output });
  });

  test.each(['test', 'serve', 'mcp'])('%s lists several, and runs none', async (command) => {
    const cwd = projectWith({ 'bank.js': moduleOf('Bank'), 'shop.js': moduleOf('Shop') });
    expect(await mcbain([command], { cwd })).toMatchObject({
      code: 100,
      stdout: '',
      stderr: expect.stringContaining('Name an API (Bank, Shop)'),
    });
  });
});
