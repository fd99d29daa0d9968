import { BadRequest } from '../../../src/core/errors/errors.js';
import { TYPE_TESTS } from '../../../src/core/specs/rule-table.js';
import { outcomesOf } from '../../../src/describe/examples/run-examples.js';
import { printableLine } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { openEndpoint } from '../locate/open.js';
import { parseTarget, partOf } from '../locate/target.js';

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

export async function run({ words, option, options, flag }: Invocation, io: Io): Promise<number> {
  const context = contextIn(option('context'));
  const located = parseTarget(words[0], option('api'), io.cwd);
  const endpoint = await openEndpoint(located, io.cwd, () => options('header'));
  if (endpoint.isRemote && flag('context'))
    throw new BadRequest('A server makes its own context. Use --header.');
  // The exit code counts even when no one reads the report.
  const say = (lines: readonly string[]): Promise<void> =>
    write(io.stdout, `${lines.map(printableLine).join('\n')}\n`).catch(() => {});
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for await (const { method, title, status, details } of outcomesOf(endpoint, {
    target: partOf(located, endpoint.outline),
    context,
    all: flag('all'),
  })) {
    counts[status]++;
    await say([
      `${MARKS[status]}  ${method}: ${title}`,
      ...details.map((line) => `        ${line}`),
    ]);
  }
  const totals = Object.entries(counts).filter(([, count]) => count > 0);
  await say([
    totals.map(([status, count]) => `${count} ${status}`).join(', ') ||
      'There are no examples. Add one with .example().',
  ]);
  return counts.failed > 0 ? 1 : 0;
}
