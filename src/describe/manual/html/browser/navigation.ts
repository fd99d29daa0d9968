/** Gets the reader to a method: by the search field, by the list, and by the page's address. */
import { findOne, targetOf } from './elements.js';
import { filterPage } from './search.js';

const search = findOne<HTMLInputElement>('#search');
const menu = findOne('#menu');

/** Only a narrow screen folds the list away. */
const showList = (isShown: boolean): void => menu.setAttribute('aria-expanded', String(isShown));

function showMatches(): void {
  const best = filterPage(search.value);
  showList(search.value !== '');
  const hash = search.value ? best?.hash : location.hash;
  (targetOf(hash ?? '#nothing') ?? document.body).scrollIntoView();
}

/** Ends a search that hides the target of a link. */
function reveal(hash: string): void {
  const target = targetOf(hash);
  if (!target?.hidden) return;
  search.value = '';
  filterPage('');
  target.scrollIntoView();
}

/** A reload ends the search, so the offset that a browser restores would be that of another method. */
function returnToTarget(): void {
  addEventListener('pagehide', () => {
    history.scrollRestoration = location.hash ? 'manual' : 'auto';
  });
  if (history.scrollRestoration === 'manual') targetOf(location.hash)?.scrollIntoView();
  addEventListener('hashchange', () => {
    history.scrollRestoration = 'auto';
  });
}

export function startNavigation(): void {
  search.addEventListener('input', showMatches);
  search.addEventListener(
    'keydown',
    ({ key }) => key === 'Enter' && filterPage(search.value)?.click(),
  );
  menu.addEventListener('click', () => showList(menu.getAttribute('aria-expanded') !== 'true'));
  findOne('#list').addEventListener('click', () => showList(false));
  addEventListener('hashchange', () => reveal(location.hash));
  addEventListener('click', ({ target, defaultPrevented }) => {
    if (target instanceof HTMLAnchorElement && !defaultPrevented) reveal(target.hash);
  });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || document.activeElement?.matches('input,textarea,select')) return;
    event.preventDefault();
    search.focus();
    search.select();
  });
  returnToTarget();
}
