import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterEach, expect } from 'vitest';
import { afterFile } from './clean-up.js';

/**
 * A page in Chromium, for the top level of a test file. A test fails if the page throws, violates
 * its content security policy, or logs an error that the test did not pass to `expectConsoleError`.
 */
export async function browserPage(options = {}) {
  const browser = await chromium.launch({
    executablePath: execSync('command -v chromium', { encoding: 'utf8' }).trim(),
  });
  afterFile(() => browser.close());
  const page = await browser.newPage(options);
  const [errors, expected] = [[], []];

  page.context().on('weberror', (event) => errors.push(`Uncaught: ${event.error().message}`));
  page.context().on('console', (message) => {
    if (message.type() === 'error' && !expected.some((pattern) => pattern.test(message.text())))
      errors.push(`Console: ${message.text()} (${message.location().url})`);
  });
  await page.exposeFunction('reportViolation', (directive) => errors.push(`CSP: ${directive}`));
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (event) => reportViolation(event.violatedDirective))",
  );

  /** The errors since the last call, with those that the page has yet to deliver. */
  async function takeErrors() {
    await page.evaluate('new Promise((resolve) => setTimeout(resolve))');
    expected.length = 0;
    return errors.splice(0);
  }
  afterEach(async () => expect(await takeErrors(), 'errors in the page').toEqual([]));

  return { page, takeErrors, expectConsoleError: (pattern) => void expected.push(pattern) };
}
