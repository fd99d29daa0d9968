import { findAll, findOne } from './elements.js';

export function filterMethods(query: string): void {
  const words = query.toLowerCase().split(/\s+/);
  for (const link of findAll('nav a')) {
    const article = document.getElementById(link.getAttribute('href')?.slice(1) ?? '');
    if (!article) continue;
    const text =
      `${findOne('header', article).textContent} ${findOne('.manual', article).textContent}`.toLowerCase();
    article.hidden = !words.every((word) => text.includes(word));
    link.hidden = article.hidden;
  }
  for (const topic of findAll('.topic')) {
    topic.hidden = query !== '' && !topic.querySelector(':scope > :is(a, article):not([hidden])');
  }
  findOne('#nothing').hidden = findAll('article:not([hidden])').length > 0;
}
