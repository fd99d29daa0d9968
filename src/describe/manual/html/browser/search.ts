/** Hides the methods and types that a search does not find. */
import { findAll, findOne, targetOf } from './elements.js';

/** A method or a type. */
interface Item {
  readonly link: HTMLAnchorElement;
  readonly element: HTMLElement;
  readonly text: string;
  /** The methods and types that name this type. */
  readonly users: Item[];
}

const fold = (text: string): string => text.toLowerCase().normalize();

function readItems(): Item[] {
  const items = new Map<HTMLElement | null, Item>();
  for (const link of findAll<HTMLAnchorElement>('nav a')) {
    const element = targetOf(link.hash);
    if (!element) continue;
    const texts = findAll(':scope>:is(header,.manual)', element).map((part) => part.textContent);
    items.set(element, { link, element, text: fold(texts.join(' ')), users: [] });
  }
  for (const item of items.values())
    for (const { hash } of findAll<HTMLAnchorElement>('.mention', item.element))
      items.get(targetOf(hash))?.users.push(item);
  return [...items.values()];
}

/** The items that have a word, in their own text or in a type of theirs at any depth. */
function itemsWith(word: string, items: readonly Item[]): Set<Item> {
  const found = new Set(items.filter(({ text }) => text.includes(word)));
  for (const { users } of found) for (const user of users) found.add(user);
  return found;
}

let index: Item[] | undefined;

/** Returns the link to the best match: the first whose name has every word, or else the first. */
export function filterPage(query: string): HTMLAnchorElement | undefined {
  index ??= readItems();
  const items = index;
  const words = fold(query).match(/\S+/g) ?? [];
  const matches = words.map((word) => itemsWith(word, items));
  for (const item of items) {
    item.element.hidden = !matches.every((found) => found.has(item));
    item.link.hidden = item.element.hidden;
  }
  for (const topic of findAll('.topic')) {
    topic.hidden =
      words.length > 0 && !topic.querySelector(':scope > :is(a, article, .type):not([hidden])');
  }
  const shown = items.filter(({ link }) => !link.hidden);
  findOne('#nothing').hidden = words.length === 0 || shown.length > 0;
  const named = shown.find(({ element }) => words.every((word) => fold(element.id).includes(word)));
  return (named ?? shown[0])?.link;
}
