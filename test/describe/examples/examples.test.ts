import fc from 'fast-check';
import { provide } from 'mcbain';
import { renderText, runExamples, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import myApi from '../../../examples/my-api/index.js';
import { splitWords } from '../../../src/text/shell-words.js';
import { apiOf } from '../../support/apis.js';
import { cli, mcbainInProcess as mcbain } from '../../support/cli.js';
import { served } from '../../support/servers.js';

const halves = (example, step = (method) => method) =>
  step(provide('m'))
    .param('n', { integer: true, required: true, min_value: 0 })
    .throws('Odd', { status: 422, description: 'It is odd.', data: 'integer' })
    .example(example)
    .callback(({ n }, { fail }) => (n % 2 ? fail('Odd', n) : { half: n / 2, at: [new Date(0)] }));

test.each([
  { params: { n: 2 } },
  { params: { n: 2 }, result: { at: [new Date(0)], half: 1 } },
  { params: { n: 3 }, error: 'Odd' },
  { params: { n: -1 }, error: { status: 400, rejects: { n: ['min_value(0)'] } } },
])('%j passes', async (example) => {
  expect(await runExamples(apiOf(halves(example)))).toMatchObject([
    { method: 't.m', status: 'passed' },
  ]);
});

test.each([
  [
    { params: { n: 2 }, result: { half: '1', at: [] } },
    "result.half: expected '1', got 1\n  result.at[0]: expected nothing, got '1970",
  ],
  [{ params: { n: 2 }, result: undefined }, 'result: expected nothing, got { half: 1'],
  [{ params: { n: -1 } }, 'threw BadRequest: Parameters failed validation (n must be at least 0)'],
  [{ params: { n: 2 }, error: 'Odd' }, 'expected the error Odd, but the call succeeded'],
  [{ params: { n: 3 }, error: { code: 'Odd', data: 4 } }, 'error.data: expected 4, got 3'],
])('%j fails', async (example, message) => {
  await expect(runExamples(apiOf(halves(example)))).rejects.toThrow(message);
});

test('a stream that goes on, and a call that hangs, fail', async () => {
  const endless = provide('endless')
    .example({ result: [1] })
    .callback(async function* () {
      for (;;) yield 1;
    });
  const hangs = provide('hangs')
    .example({})
    .callback(() => new Promise(() => {}));
  await expect(runExamples(apiOf([endless, hangs]), { timeout: 200 })).rejects.toThrow(
    /result\[1\]: expected nothing, got 1.*no answer in 200 ms/s,
  );
});

test('a malformed example is refused when it is declared', () => {
  expect(() => provide('m').example({ parms: {} })).toThrow('Did you mean params?');
  expect(() => provide('m').example({ result: 1, error: 'X' })).toThrow('not both');
  expect(() => provide('m').example({ params: { n: Number.NaN } })).toThrow('holds it as JSON');
});

test('against a URL, only readonly methods run unless asked', async () => {
  const url = await served(
    apiOf(halves({ params: { n: 2 }, result: 0 }, (method) => method.example({ test: false }))),
  );
  expect(await mcbain(['test', url])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/\n2 skipped\n$/),
  });
  expect(await mcbain(['test', url, '--all'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/\n1 failed, 1 skipped\n$/),
  });
  expect((await mcbain(['test', await served(myApi)])).stdout).toMatch(/\n1 passed\n$/);
});

test('any example, as code and as a command line, makes the very same call', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a07 -[\'"\\$\n\x1b\u2028é=') });
  const values = fc.record(
    {
      first: text,
      rest: fc.array(text),
      format: text,
      h: fc.boolean(),
      when: fc.date({ noInvalidDate: true }),
      big: fc.bigInt(),
      any: fc.oneof(text, fc.integer(), fc.dictionary(text, text, { noNullPrototype: true })),
      numbers: fc.array(fc.integer()),
      input: text,
    },
    { requiredKeys: [], noNullPrototype: true },
  );
  const property = fc.asyncProperty(values, async (params) => {
    const calls = [];
    const api = apiOf(
      provide('m')
        .param('first', { string: true }, { position: 0 })
        .param('rest', { values: 'string' }, { position: 1, greedy: true })
        .param('format', { string: true })
        .param('h', { boolean: true })
        .param('when', { date: true })
        .param('big', v.optional(v.bigint()))
        .param('any', {})
        .param('numbers', { values: 'integer' })
        .param('input', { string: true }, { source: 'file' })
        .example({ params, result: 'a\u2028throw 1' })
        .callback((given) => void calls.push(given)),
    );
    const [code, command] = renderText(toManifest(api), { target: 'T.m', width: 20, program: {} })
      .trimEnd()
      .split('\n')
      .slice(-2);
    new Function('api', code)(api);
    await cli(api, splitWords(command).words.slice(2));
    expect(calls).toEqual([params, params]);
  });
  await fc.assert(property, { seed: 9, numRuns: 300 });
});
