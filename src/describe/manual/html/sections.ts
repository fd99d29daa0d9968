import { say } from '../../../text/language/say.js';
import type { Entry } from '../entries.js';
import { type ProseWriter, writeProse } from '../prose.js';
import type { Section } from '../sections.js';
import { splitAtTypes } from '../type-sections.js';
import { type Content, html, type Markup } from './markup.js';

const WRITER: ProseWriter<Markup> = {
  text: (text) => html`${text}`,
  checkbox: (isChecked) => html`${isChecked ? '☑' : '☐'} `,
  code: (text) => html`<code>${text}</code>`,
  strong: (inner) => html`<strong>${inner}</strong>`,
  emphasis: (inner) => html`<em>${inner}</em>`,
  link: (url, inner) => html`<a href="${url}" rel="noreferrer">${inner}</a>`,
  paragraph: (inner) => html`<p>${inner}</p>`,
  codeBlock: (text, language) =>
    html`<pre><code${language && html` class="language-${language}"`}>${text}</code></pre>`,
  quote: (blocks) => html`<blockquote>${blocks}</blockquote>`,
  list(items, start) {
    const inner = items.map((item) => html`<li>${item}</li>`);
    return start === undefined ? html`<ul>${inner}</ul>` : html`<ol start="${start}">${inner}</ol>`;
  },
  table([header = [], ...rows]) {
    const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
    return html`<table><tr>${header.map((cell) => html`<th>${cell}</th>`)}</tr>${body}</table>`;
  },
};

export function proseHtml(markdown: string | undefined): Content {
  return markdown && writeProse(markdown, WRITER);
}

/** The id of a type's definition. */
export const typeId = (name: string): string => `type=${name}`;

function factsHtml(facts: string, types: Entry['types']): Content {
  return splitAtTypes(facts, types).map((part) =>
    typeof part === 'string'
      ? part
      : html`<a class="mention" href="#${typeId(part.name)}" aria-expanded="false">${part.name}</a>`,
  );
}

function entriesHtml(entries: readonly Entry[] = []): Content {
  const items = entries.map(
    ({ term, facts, types, description, entries: inner }) =>
      html`<li><code class="term">${term}</code> <span class="facts">${factsHtml(facts, types)}</span>${proseHtml(description)}${entriesHtml(inner)}</li>`,
  );
  return items.length > 0 && html`<ul class="entries">${items}</ul>`;
}

export function sectionHtml({
  title,
  text,
  types,
  markdown,
  entries,
  samples = [],
}: Section): Markup {
  const code = samples.map(({ language, code }) => html`<pre class="${language}">${code}</pre>`);
  const heading = title !== 'Description' && html`<h4>${say(title)}</h4>`;
  return html`${heading}${text && html`<p class="facts">${factsHtml(text, types)}</p>`}${proseHtml(markdown)}${entriesHtml(entries)}${code}\n`;
}

export function definitionHtml(
  { term, facts, types, description, entries }: Entry,
  users: readonly Section[] = [],
): Markup {
  return html`<section class="type" id="${typeId(term)}">
<header><h3><a href="#${typeId(term)}">${term}</a></h3> <span class="facts">${factsHtml(facts, types)}</span></header>
<div class="manual">${proseHtml(description)}${entriesHtml(entries)}${users.map(sectionHtml)}</div>
</section>\n`;
}
