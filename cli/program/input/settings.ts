import type { CommonOption } from '../../../src/argv/common-options.js';
import type { Option } from '../../../src/argv/option-table.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { didYouMean, nearMiss } from '../../../src/core/errors/near-miss.js';
import { readBoolean } from '../../../src/manifest/values/scalars.js';

/** The values that the common options were given, lowest precedence first. */
export class Settings {
  #given: (readonly [key: string, value: string | boolean])[] = [];

  /** `label` says where the text came from. */
  add({ common, reading }: Option & { common: CommonOption }, text: string, label: string): void {
    const { key, value, choices, sets, form } = common;
    if (value === undefined) {
      const said = readBoolean(text);
      if (said === undefined) throw new BadRequest(`${label} must be true or false.`);
      const isOn = said !== (reading === 'negated');
      this.#given.push(sets && isOn ? sets : [sets?.[0] ?? key, isOn]);
      return;
    }
    if (form && !form[0].test(text)) throw new BadRequest(`${label} ${form[1]}.`);
    const choice = choices ? choices.find((one) => one.toLowerCase() === text.toLowerCase()) : text;
    if (choice === undefined) {
      throw new BadRequest(
        `${label} must be one of ${choices?.join(', ')}.${didYouMean(nearMiss(text, choices ?? []))}`,
      );
    }
    this.#given.push([key, choice]);
  }

  /** Takes in the values of a source with lower precedence. */
  fallBackOn(lower: Settings): void {
    this.#given = [...lower.#given, ...this.#given];
  }

  texts(key: string): string[] {
    return this.#given.filter(([given]) => given === key).map(([, value]) => String(value));
  }

  text(key: string): string | undefined {
    const [, value = false] = this.#given.findLast(([given]) => given === key) ?? [];
    return value === false ? undefined : String(value);
  }

  flag(key: string): boolean {
    return this.text(key) === 'true';
  }

  toObject(): Record<string, string | boolean> {
    return Object.fromEntries(this.#given);
  }
}
