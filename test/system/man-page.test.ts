import { renderMan, toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import fileTool from '../../examples/file-tool/index.js';
import library from '../../examples/library/index.js';
import { apiOf } from '../support/apis.js';
import awkward from '../support/awkward-api.js';
import { run } from '../support/projects.js';
import served from '../support/served-api.js';

const mandoc = (format, api, options) =>
  run('mandoc', ['-T', format, '-O', 'width=200'], { input: renderMan(toManifest(api), options) });
const shown = async (api, options) =>
  (await mandoc('utf8', api, options)).stdout
    .split('')
    .filter((_, at, all) => all[at] !== '\b' && all[at + 1] !== '\b')
    .join('');

test.each(
  [fileTool, library, served, awkward, apiOf([])]
    .map((api) => [api, {}])
    .concat([[fileTool, { program: { method: 'files.rename' } }]]),
)('page %# passes mandoc -T lint', async (api, options) => {
  expect(await mandoc('lint', api, options)).toEqual({ code: 0, stdout: '', stderr: '' });
});

test("an author's text stays text", async () => {
  const page = await shown(awkward, { program: { name: 'prog' } });
  expect(page).toContain('<script>alert(1)</script> \\fB .so "q" \'a\' \\u001b[2J 日本 a|b');
  expect(page).toContain(".SH INJECTED 'br");
});

test('it covers options, environment, files and exit codes', async () => {
  expect(await shown(fileTool, { program: {} })).toMatch(
    /--sort-by.*OPTIONS.*--undo.*ENVIRONMENT.*FILE_TOOL_OPT.*FILES.*file-tool\.conf.*EXIT STATUS.*109 +Taken/s,
  );
});
