import { expect, test } from 'vitest';
import { EXAMPLES, mcbain, projectWith } from '../support/projects.js';

const cwd = projectWith({ 'package.json': { mcbain: { Ledger: `${EXAMPLES}/ledger` } } });

test.each([
  ['Ledger.Mo', ['Ledger.Money']],
  ['journal.p', ['journal.post']],
  ['Ledger.Cu', ['Ledger.Currency']],
  ['Ledger --ex', ['--expand']],
  ['Ledger --al', ['--all']],
  ['Ledger --for c', ['cli', 'code']],
])('describe %s completes to %j', async (typed, words) => {
  const COMP_LINE = `mcbain describe ${typed}`;
  const { stdout } = await mcbain([], {
    cwd,
    env: { COMP_LINE, COMP_POINT: String(COMP_LINE.length) },
  });
  expect(stdout.trim().split(/\s*\n/).sort()).toEqual(words);
});
