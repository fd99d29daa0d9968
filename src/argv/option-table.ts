/** Maps each flag of a command to its parameter or common option. */
import { kebabCase } from '../text/case.js';
import { type CommonOption, flagOf, flagsOf } from './common-options.js';
import { type Field, isOnlyTrue } from './fields.js';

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

  /** On a name collision, the option that is added first keeps the flag. */
  constructor(common: readonly CommonOption[], fields: readonly Field[] = []) {
    this.fields = fields;
    const reserved = new Set(
      common
        .filter(({ yieldsToParams }) => !yieldsToParams)
        .flatMap(flagsOf)
        .filter((flag) => flag.startsWith('--')),
    );
    const avoidReserved = (name: string): string =>
      reserved.has(`--${asKebab(name)}`) ? `${name}-arg` : name;
    const names = (field: Field, spell: typeof asKebab): string[] =>
      spellings(field, spell).map(avoidReserved);

    for (const spell of [asDeclared, asKebab]) {
      for (const field of fields) {
        for (const name of names(field, spell)) this.#add(flagOf(name), { field, reading: 'text' });
      }
    }
    for (const option of common) {
      for (const flag of flagsOf(option)) this.#add(flag, { common: option });
    }
    for (const field of fields) {
      const own = (name: string): boolean => this.options.get(flagOf(name))?.field === field;
      const [preferred = [], declared = []] = [asKebab, asDeclared].map((spell) =>
        names(field, spell).filter(own),
      );
      this.#flags.set(field, (preferred.length > 0 ? preferred : declared).map(flagOf));
      for (const name of [...preferred, ...declared]) this.#addVariants(name, field);
    }
    // `--no-x` lets an argument override a flag that a config file turned on.
    for (const option of common.filter(({ value, isOneOff }) => value === undefined && !isOneOff)) {
      this.#add(`--no-${option.name}`, { common: option, reading: 'negated' });
    }
  }

  #add(flag: string, option: Option): void {
    if (!this.options.has(flag)) this.options.set(flag, option);
  }

  #addVariants(name: string, field: Field): void {
    this.#add(`--${name}`, { field, reading: 'text' });
    this.#add(`--${name}-json`, { field, reading: 'json' });
    this.#add(`--${name}-yaml`, { field, reading: 'yaml' });
    if (field.shape !== 'flag' || isLetter(name)) return;
    this.#add(`--no-${name}`, { field, reading: 'negated' });
    this.#add(`--no${name}`, { field, reading: 'negated' });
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

  /** What help and completion list: its flags, and `--no-x` where that is valid and changes something. */
  listedFlagsOf(field: Field): readonly string[] {
    if (field.hidden) return [];
    const negation = this.negationOf(field);
    const isUseful = negation && field.schema.default !== false && !isOnlyTrue(field);
    return isUseful ? [...this.flagsOf(field), negation] : this.flagsOf(field);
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
