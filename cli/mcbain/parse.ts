import { BadRequest } from '../../src/core/errors/errors.js';
import { didYouMean, nearMiss } from '../../src/core/errors/near-miss.js';
import { withoutCredentials } from '../../src/endpoint/wire-format.js';
import type { Command, CommandOption, Invocation } from './command-table.js';

/**
 * cac coerces `007` to 7 and `''` to 0. A NUL prefix, which no real argument can contain, keeps
 * each value a string.
 */
const MARK = '\0';

function mark(argv: readonly string[]): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  return [
    ...argv
      .slice(0, end)
      .map((word) => (/^-./.test(word) ? word.replace('=', `=${MARK}`) : MARK + word)),
    ...argv.slice(end + 1).map((word) => MARK + word),
  ];
}

export function usageOf({ name, value }: CommandOption): string {
  return value ? `--${name} <${value}>` : `--${name}`;
}

function checkNames({ name: command, options }: Command, marked: readonly string[]): void {
  const known = options.map(({ name }) => `--${name}`);
  for (const [word = ''] of marked.map((argument) => argument.split('=', 1))) {
    if (!word.startsWith('-') || known.includes(word)) continue;
    const hint = didYouMean(nearMiss(word, known)) || ` See mcbain ${command} --help.`;
    throw new BadRequest(`Unknown option ${word}.${hint}`);
  }
}

function textsOf({ name, value, choices }: CommandOption, given: unknown): string[] {
  return [given ?? []].flat().map((item) => {
    if (!value && item !== true) throw new BadRequest(`--${name} takes no value.`);
    if (value && typeof item !== 'string') throw new BadRequest(`--${name} needs a value.`);
    const text = value ? String(item).slice(MARK.length) : '';
    if (!choices || choices.includes(text)) return text;
    throw new BadRequest(
      `--${name} must be one of ${choices.join(', ')}.${didYouMean(nearMiss(text, choices))}`,
    );
  });
}

/** cac takes 3% of a command's time to load, and a line without options does not need it. */
async function split(
  { options }: Command,
  marked: readonly string[],
): Promise<{ args: readonly string[]; options: Record<string, unknown> }> {
  if (marked.every((word) => word.startsWith(MARK))) return { args: marked, options: {} };
  const parser = (await import('cac')).cac();
  for (const option of options) parser.option(usageOf(option), option.summary);
  return parser.parse(['', '', ...marked], { run: false });
}

export async function parse(command: Command, argv: readonly string[]): Promise<Invocation> {
  if (command.isRaw)
    return { words: argv, option: () => undefined, options: () => [], flag: () => false };
  const marked = mark(argv);
  checkNames(command, marked);
  const parsed = await split(command, marked);

  const words = parsed.args.map((word) => word.slice(MARK.length));
  const slots = command.words.split(' ').filter(Boolean);
  if (words.length > slots.length || slots[words.length]?.startsWith('<')) {
    const problem =
      words.length > slots.length
        ? `Unexpected argument ${withoutCredentials(words[slots.length] ?? '')}`
        : `Missing ${slots[words.length]}`;
    throw new BadRequest(`${problem}. Usage: mcbain ${command.name} ${command.words}`);
  }
  const camelCase = (name: string): string =>
    name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const given = new Map(
    command.options.map((option) => [
      option.name,
      textsOf(option, parsed.options[camelCase(option.name)]),
    ]),
  );
  return {
    words,
    option: (name) => given.get(name)?.at(-1),
    options: (name) => given.get(name) ?? [],
    flag: (name) => Boolean(given.get(name)?.length),
  };
}
