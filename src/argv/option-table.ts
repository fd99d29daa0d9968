/** What each option of a command is called. */
import { kebabCase } from '../text/case.js';
import { type CommonOption, flagOf, flagsOf } from './common-options.js';
import type { Field } from './fields.js';

export type Reading = 'text' | 'negated' | 'json' | 'yaml';

export type Option =
  | { readonly common: CommonOption; readonly reading?: 'negated'; readonly field?: undefined }
  | { readonly field: Field; readonly reading: Reading; readonly common?: undefined };

export function takesValue(option: Option): boolean {
  if (option.common) return option.common.value !== undefined;
  return option.reading === 'text' ? option.field.shape !== 'flag' : option.reading !== 'negated';
}

function spellings({ keys, aliases = [] }: Field, spell: (key: string) => string): string[] {
  const prefix = keys.slice(0, -1).map(spell);
  return [keys.at(-1) ?? '', ...aliases].map((name) => [...prefix, spell(name)].join('-'));
}

const isLetter = (name: string): boolean => [...name].length === 1;
const asDeclared = (name: string): string => name;
const asKebab = (name: string): string => (isLetter(name) ? name : kebabCase(name));

export class OptionTable {
  readonly options = new Map<string, Option>();
  readonly fields: readonly Field[];
  readonly #flags = new Map<Field, string[]>();

  /** Where two things would have the same name, the one that is entered first keeps it. */
  constructor(common: readonly CommonOption[], fields: readonly Field[] = []) {
    this.fields = fields;
    const reserved = new Set(
      common
        .filter(({ givesWay }) => !givesWay)
        .flatMap(flagsOf)
        .filter((flag) => flag.startsWith('--')),
    );
    const free = (name: string): string =>
      reserved.has(`--${asKebab(name)}`) ? `${name}-arg` : name;
    const names = (field: Field, spell: typeof asKebab): string[] =>
      spellings(field, spell).map(free);

    for (const spell of [asDeclared, asKebab]) {
      for (const field of fields) {
        for (const name of names(field, spell))
          this.#enter(flagOf(name), { field, reading: 'text' });
      }
    }
    for (const option of common) {
      for (const flag of flagsOf(option)) this.#enter(flag, { common: option });
    }
    for (const field of fields) {
      const own = (name: string): boolean => this.options.get(flagOf(name))?.field === field;
      const [preferred = [], declared = []] = [asKebab, asDeclared].map((spell) =>
        names(field, spell).filter(own),
      );
      this.#flags.set(field, (preferred.length > 0 ? preferred : declared).map(flagOf));
      for (const name of [...preferred, ...declared]) this.#derive(name, field);
    }
    // What config can turn on, an argument must be able to turn off.
    for (const option of common.filter(({ value, isOneOff }) => value === undefined && !isOneOff)) {
      this.#enter(`--no-${option.name}`, { common: option, reading: 'negated' });
    }
  }

  #enter(flag: string, option: Option): void {
    if (!this.options.has(flag)) this.options.set(flag, option);
  }

  #derive(name: string, field: Field): void {
    this.#enter(`--${name}`, { field, reading: 'text' });
    this.#enter(`--${name}-json`, { field, reading: 'json' });
    this.#enter(`--${name}-yaml`, { field, reading: 'yaml' });
    if (field.shape !== 'flag' || isLetter(name)) return;
    this.#enter(`--no-${name}`, { field, reading: 'negated' });
    this.#enter(`--no${name}`, { field, reading: 'negated' });
  }

  /** The spellings that help shows, the main one first. */
  flagsOf(field: Field): readonly string[] {
    return this.#flags.get(field) ?? [];
  }

  flagOfParam(name: string): string {
    const field = this.fields.find(({ keys }) => keys.length === 1 && keys[0] === name);
    return (field && this.flagsOf(field)[0]) ?? name;
  }

  /** `--no-x`, if the field has it. */
  negationOf(field: Field): string | undefined {
    const flags = this.flagsOf(field).map((flag) => flag.replace(/^--/, '--no-'));
    return flags.find((flag) => flag.startsWith('--') && this.options.get(flag)?.field === field);
  }

  /** The flags of a common option that no parameter has taken. */
  flagsOfCommon(common: CommonOption): string[] {
    return flagsOf(common).filter((flag) => this.options.get(flag)?.common === common);
  }

  /** The parameters that have a position, in order. */
  get positional(): Field[] {
    const fields = this.fields.filter(
      ({ position, keys }) => position !== undefined && keys.length === 1,
    );
    return fields.sort((left, right) => Number(left.position) - Number(right.position));
  }
}
