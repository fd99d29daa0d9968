import { BadRequest } from '../../../src/core/errors/errors.js';
import { TYPE_TESTS } from '../../../src/core/specs/rule-table.js';
import { type ExampleOutcome, outcomesOf } from '../../../src/describe/examples/run-examples.js';
import { Secrets } from '../../../src/endpoint/secrets/secrets.js';
import { printableLine } from '../../../src/text/printable.js';
import { closerOf } from '../../program/closer.js';
import { readHeaders } from '../../program/input/headers.js';
import { Interruption } from '../../program/interrupt.js';
import { reportFailure } from '../../terminal/failure.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { openEndpoint } from '../locate/open.js';
import { partOf, targetOrOnlyApi } from '../locate/target.js';

const MARKS = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };

function contextIn(text = '{}'): object {
  try {
    const context = JSON.parse(text);
    if (TYPE_TESTS.hash(context)) return context;
  } catch {
    // The parser's message would quote the text, which may hold a token.
  }
  throw new BadRequest('--context must be a JSON object, such as {"token": "abc"}.');
}

/** Prints each outcome as it comes, then the totals. Resolves to the exit code. */
async function report(
  outcomes: AsyncIterable<ExampleOutcome>,
  secrets: Secrets,
  io: Io,
): Promise<number> {
  // The exit code counts even when no one reads the report.
  const say = (lines: readonly string[]): Promise<void> =>
    write(io.stdout, `${lines.map(printableLine).join('\n')}\n`).catch(() => {});
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for await (const { method, title, status, details } of outcomes) {
    counts[status]++;
    await say([
      `${MARKS[status]}  ${method}: ${title}`,
      ...details.map((line) => `        ${secrets.redact(line)}`),
    ]);
  }
  const totals = Object.entries(counts).filter(([, count]) => count > 0);
  await say([
    totals.map(([status, count]) => `${count} ${status}`).join(', ') ||
      'There are no examples. Add one with .example().',
  ]);
  return counts.failed > 0 ? 1 : 0;
}

export async function run({ words, option, options, flag }: Invocation, io: Io): Promise<number> {
  const context = contextIn(option('context'));
  const secrets = new Secrets();
  const headers = readHeaders(options('header'), secrets);
  const located = targetOrOnlyApi(words[0], option('api'), io.cwd);
  const endpoint = await openEndpoint(located, io.cwd, () => options('header'), {
    transport: 'test',
    env: io.env,
  });
  if (endpoint.isRemote && flag('context'))
    throw new BadRequest('A server makes its own context. Use --header.');
  const target = partOf(located, endpoint.outline);

  const close = closerOf(endpoint, io, { secrets });
  const interruption = new Interruption(undefined, { close });
  interruption.guardSetup();
  const { signal } = interruption;
  const outcomes = outcomesOf(endpoint, { target, context, headers, all: flag('all'), signal });
  const code = await report(outcomes, secrets, io).catch((error) =>
    interruption.hasHappened ? 0 : reportFailure(error, io),
  );
  const closeCode = await close?.();
  interruption.close();
  return interruption.hasHappened ? interruption.exitCode : code || (closeCode ?? 0);
}
