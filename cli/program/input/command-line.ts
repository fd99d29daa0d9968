/** Parses a program's arguments. A usage error is stored rather than thrown, since `--help` overrides it. */

import { type Command, followNames, partsOf } from '../../../src/argv/commands.js';
import { optionTable } from '../../../src/argv/layout.js';
import type { OptionTable } from '../../../src/argv/option-table.js';
import { openPositions } from '../../../src/argv/positions.js';
import { illegalNamespace, nameNotFound } from '../../../src/core/api/name-tree.js';
import { BadRequest, type McBainError, type NotFound } from '../../../src/core/errors/errors.js';
import { nearMiss } from '../../../src/core/errors/near-miss.js';
import type { MethodManifest } from '../../../src/manifest/manifest.types.js';
import { holdsSecret } from '../../../src/manifest/options.js';
import type { Program } from '../program.js';
import { Layer } from './layer.js';
import { fillPositions } from './positionals.js';
import { Scanner, type Token, unknownOption } from './scanner.js';
import { Settings } from './settings.js';

export class CommandLine {
  /** The command that the words name, which may be a group. */
  named: Command;
  /** The command to run: `named`, or the default subcommand if none was named. */
  command: Command;
  method: MethodManifest | undefined;
  table: OptionTable;
  problem: McBainError | undefined;
  /** The name that was asked for, if no subcommand has it. */
  unknownName: string | undefined;
  /** The last token that was read. */
  last: Token | undefined;
  readonly settings = new Settings();
  readonly layer = new Layer();
  readonly positionals: string[] = [];
  readonly scanner: Scanner;
  readonly #program: Program;

  /** With `outer`, the words are further options for the command that it found. */
  constructor(
    program: Program,
    words: readonly string[],
    outer?: { line: CommandLine; label: string },
  ) {
    this.#program = program;
    this.scanner = new Scanner(words);
    this.named = outer?.line.named ?? program.root;
    this.table = outer?.line.table ?? optionTable(program, undefined);
    if (!outer) this.#findCommand();
    this.command = (this.named === program.root && program.defaultCommand) || this.named;
    if (!outer && this.command.method) {
      this.method = program.endpoint.method(this.command.method);
      this.table = optionTable(program, this.method);
    }
    while (!this.scanner.isDone) {
      for (const token of this.scanner.next(this.table)) this.#take(token, outer?.label ?? '');
    }
  }

  #findCommand(): void {
    const { root, defaultCommand, endpoint } = this.#program;
    while (!this.named.method && !this.scanner.isDone && !this.problem) {
      const tokens = this.scanner.next(this.table);
      const [first] = tokens;
      const parts = first?.kind === 'word' ? partsOf(first.text, endpoint.outline.separator) : [];
      const isForDefault =
        first?.kind === 'word'
          ? this.scanner.hasEnded || followNames(this.named, parts).missing !== undefined
          : first?.kind === 'unknown' || tokens.some((token) => this.#yieldsToDefault(token));
      if (isForDefault && defaultCommand && this.named === root) {
        this.scanner.back();
        return;
      }
      if (first?.kind === 'word') this.#enterSubcommand(parts, first.text);
      else for (const token of tokens) this.#take(token, '');
    }
  }

  /** Whether this is a flag that yields, such as `--header` or `-v`, and the default subcommand has a parameter that takes it. */
  #yieldsToDefault(token: Token | undefined): boolean {
    const { headerOption, defaultCommand, endpoint } = this.#program;
    if (token?.kind !== 'option' || !defaultCommand?.method) return false;
    const { common } = token.option;
    const yields =
      common === headerOption ||
      (common?.key === 'lang' && this.#program.hasLang) ||
      (common?.key === 'man' && this.#program.hasMan) ||
      (common?.key === 'version' &&
        token.flag === '-v' &&
        !this.#program.options.commonOptions?.version);
    if (!yields) return false;
    const table = optionTable(this.#program, endpoint.method(defaultCommand.method));
    return table.options.get(token.flag)?.field !== undefined;
  }

  #enterSubcommand(parts: readonly string[], word: string): void {
    this.last = undefined;
    const asked = [...this.named.path, ...parts].join(this.#program.endpoint.outline.separator);
    if (parts.includes('')) {
      this.unknownName = asked;
      this.problem = illegalNamespace(word);
      return;
    }
    const { node, missing } = followNames(this.named, parts);
    this.named = node;
    if (missing === undefined) return;
    this.unknownName = asked;
    this.problem = this.#notFound(missing);
  }

  #notFound(name: string): NotFound {
    const { path, children, method } = this.named;
    const shown = [...children].filter(([, child]) => !child.hidden).map(([own]) => own);
    const topic = path.join(this.#program.endpoint.outline.separator) || undefined;
    return nameNotFound(name, { topic, method, suggestion: nearMiss(name, shown) });
  }

  #take(token: Token, prefix: string): void {
    this.last = token;
    try {
      if (token.kind === 'word') this.positionals.push(token.text);
      else if (token.kind === 'unknown')
        throw new BadRequest(prefix + unknownOption(token.flag, this.table));
      else if (token.text === undefined)
        throw new BadRequest(`${prefix}${token.flag} needs a value.`);
      else if (token.option.common)
        this.settings.add(token.option, token.text, prefix + token.flag);
      else
        this.layer.read(token.option.field, token.option.reading, token.text, prefix + token.flag);
    } catch (error) {
      if (!(error instanceof BadRequest)) throw error;
      this.problem ??= error;
    }
  }

  /** Each `Name: value` for a local call, lowest precedence first. */
  get headerLines(): string[] {
    return this.#program.headerOption ? this.settings.texts('header') : [];
  }

  get openPositions(): ReturnType<typeof openPositions> {
    return openPositions(this.table, { ...this.command.params, ...this.layer.params });
  }

  /** Gives the positional words to their parameters. */
  placePositionals(): void {
    const [extra] = fillPositions(this.layer, this.openPositions, this.positionals);
    if (extra === undefined) return;
    // It may also be the end of a header that lacks its quotes.
    const mayBeSecret =
      this.headerLines.length > 0 ||
      this.table.fields.slice(0, 1).some(({ root }) => holdsSecret(root));
    this.problem ??= new BadRequest(
      mayBeSecret ? 'Too many arguments.' : `Unexpected argument ${extra}.`,
    );
  }
}
