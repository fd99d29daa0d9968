export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function findAll<TElement extends Element = HTMLElement>(
  selector: string,
  root: ParentNode = document,
): TElement[] {
  return [...root.querySelectorAll<TElement>(selector)];
}

export function findOne<TElement extends Element = HTMLElement>(
  selector: string,
  root: ParentNode = document,
): TElement {
  const element = root.querySelector<TElement>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** The element that a fragment such as `#math.add` names. */
export function targetOf(hash: string): HTMLElement | null {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null; // a malformed escape
  }
}
