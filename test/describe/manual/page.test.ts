import { provide } from 'mcbain';
import { renderHtml, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import conduit from '../../../examples/conduit/index.js';
import ledger from '../../../examples/ledger/index.js';
import { apiOf } from '../../support/apis.js';

const mainOf = (api, options = {}) =>
  /<main>.*<\/main>/s.exec(renderHtml(toManifest(api), options))[0];
const all = (pattern, page) => Array.from(page.matchAll(pattern), ([, found]) => found);
const definedIn = (page) => all(/ id="type=(\w+)"/g, page);

test.each([{}, { for: 'code' }, { for: 'cli' }, { for: 'http' }, { target: 'Entry' }])(
  'each type that the page names is defined once, with %o',
  (options) => {
    const page = mainOf(ledger, options);
    expect(definedIn(page)).toContain('Entry');
    expect(definedIn(page).sort()).toEqual([...new Set(all(/href="#type=(\w+)"/g, page))].sort());
  },
);

test('a type as the target has its users, and expand leaves no types', () => {
  expect(mainOf(ledger, { target: 'Entry' })).toContain('Used by');
  expect(definedIn(mainOf(ledger, { expand: true }))).toEqual([]);
});

test('the page says object, and lists the refusal of parameters with its status and body', () => {
  const page = mainOf(conduit);
  expect(page).not.toMatch(/\bhash\b/);
  expect(page).toMatch(/BadRequest<\/code> <span class="facts">status 422, body: /);
});

test('a skeleton stays small where shared types multiply', () => {
  let schema = v.string();
  for (let depth = 0; depth < 9; depth++)
    schema = v.pipe(v.object({ left: schema, right: schema }), v.title(`Level${depth}`));
  const method = provide('m')
    .param('tree', schema)
    .callback(() => {});
  const [skeleton] = all(/<option value="([^"]*)" selected/g, mainOf(apiOf([method])));
  expect(skeleton.match(/left/g).length).toBeLessThan(50);
});
