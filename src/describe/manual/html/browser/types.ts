/** Opens a type's definition under the line that names it, so that the reader keeps their place. */
import { findAll, targetOf } from './elements.js';

const opened = new WeakMap<Element, Element>();

export function toggleType(link: HTMLAnchorElement): void {
  const shown = opened.get(link);
  link.setAttribute('aria-expanded', String(!shown));
  if (shown) {
    opened.delete(link);
    shown.remove();
    return;
  }
  const copy = document.createElement('div');
  copy.className = 'opened';
  copy.append(...Array.from(targetOf(link.hash)?.children ?? [], (part) => part.cloneNode(true)));
  for (const inner of findAll('.opened', copy)) inner.remove();
  for (const inner of findAll('.mention', copy)) inner.setAttribute('aria-expanded', 'false');
  const line = link.closest('.facts');
  (line?.closest('header') ?? line)?.after(copy);
  opened.set(link, copy);
}
