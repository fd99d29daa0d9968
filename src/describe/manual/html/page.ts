/// <reference path="./imports.d.ts" />
import { pathOf } from '../../../endpoint/wire-format.js';
import { allMethods, allTopics } from '../../../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../../../manifest/manifest.types.js';
import { currentLanguage, say } from '../../../text/language/say.js';
import { translated } from '../language.js';
import { type Manual, type ManualOptions, manualOf } from '../manual.js';
import type { Section } from '../sections.js';
import SCRIPT from './browser/main.ts?bundle';
import STYLE from './browser/style.css?inline';
import { credentialsHtml } from './credentials.js';
import { formHtml } from './form.js';
import { html, Markup } from './markup.js';
import { scriptTexts } from './script-texts.js';
import { definitionHtml, proseHtml, sectionHtml, typeId } from './sections.js';

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; connect-src *; form-action 'none'; base-uri 'none'";

/**
 * With more methods than this, only those near the view are laid out and get their form.
 * Chromium takes seconds to load a page with hundreds of forms.
 */
const MANY_METHODS = 100;

function addressesHtml({ routes, readonly }: MethodManifest, path: string): Markup[] {
  const all = routes ?? [
    { verb: readonly ? `GET ${say('or')} POST` : 'POST', path: `/${path}`, status: undefined },
  ];
  return all.map(
    (one) =>
      html`<code class="route"><b>${one.verb}</b> ${one.path}${one.status && ` → ${one.status}`}</code>`,
  );
}

function methodHtml(
  method: MethodManifest,
  sections: readonly Section[],
  { manifest, wording }: Manual,
  isLarge: boolean,
): Markup {
  const { fullName, internal } = method;
  const path = pathOf(fullName, manifest.separator);
  // A server that offers an internal method takes the mark off for its page.
  const form = !internal && formHtml(method, path, wording);
  return html`<article id="${fullName}">
<header><h3><a href="#${fullName}">${fullName}</a></h3>${!internal && addressesHtml(method, path)}</header>
<div class="manual">${sections.filter(({ title }) => title !== 'Route').map(sectionHtml)}</div>
${form && isLarge ? html`<template>${form}</template>` : form}
</article>\n`;
}

function linksHtml({ fullName, methods }: TopicManifest): Markup {
  const links = methods.map((method) => html`<a href="#${method.fullName}">${method.name}</a>`);
  return html`<div class="topic"><strong>${fullName}</strong>${links}</div>\n`;
}

/** The links to the types that these sections lead to, and their definitions. */
function typesHtml(
  { type, definitionsFor }: Manual,
  sections: readonly Section[],
): { links?: Markup; definitions?: Markup } {
  const all = [...(type ? [type.definition] : []), ...definitionsFor(sections)];
  if (all.length === 0) return {};
  const links = all.map(({ term }) => html`<a href="#${typeId(term)}">${term}</a>`);
  const definitions = all.map((one) =>
    definitionHtml(one, one === type?.definition ? type.users : []),
  );
  return {
    links: html`<div class="topic"><strong>${say('Types')}</strong>${links}</div>\n`,
    definitions: html`<section class="topic"><h2>${say('Types')}</h2>\n${definitions}</section>\n`,
  };
}

function connectionHtml(manifest: Manifest): Markup {
  return html`<details id="connection"><summary>${say('Server and headers')}</summary>
<label><span>${say('Server')}</span><input id="server" type="url" placeholder="http://127.0.0.1:3000"></label>
<label><span>${say('Headers, one on each line')}</span><textarea id="headers" rows="2" spellcheck="false" autocomplete="off" placeholder="Authorization: Bearer …"></textarea></label>
</details>
${credentialsHtml(manifest)}`;
}

function writeHtml(whole: Manifest, options: ManualOptions): string {
  const manual = manualOf(whole, options, 'page');
  const { manifest } = manual;
  const { name, version, description } = manifest;
  const methods = new Map(allMethods(manifest).map((one) => [one, manual.sectionsOf(one)]));
  const isLarge = methods.size > MANY_METHODS;
  const types = typesHtml(manual, [...methods.values()].flat());
  const topics = allTopics(manifest);
  const sections = topics.map(
    (topic) =>
      html`<section class="topic"><h2>${topic.fullName}</h2>${proseHtml(topic.description)}\n${topic.methods.map((method) => methodHtml(method, methods.get(method) ?? [], manual, isLarge))}</section>\n`,
  );
  return html`<!doctype html>
<html lang="${currentLanguage()}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${name}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body${isLarge && html` class="large"`}${scriptTexts()}>
<a class="skip" href="#top">${say('Skip the list')}</a>
<nav>
<input id="search" type="search" autocomplete="off" placeholder="${say('Search')}" aria-label="${say('Search the methods')}">
<button id="menu" aria-expanded="false" aria-controls="list">${say('Contents')}</button>
<div id="list">${topics.filter((topic) => topic.methods.length > 0).map(linksHtml)}${types.links}</div>
</nav>
<main>
<h1 id="top">${name} <small>${version}</small></h1>
${proseHtml(description)}
<div${methods.size === 0 && html` hidden`}>${connectionHtml(manifest)}</div>
${sections}${types.definitions}<p id="nothing" hidden>${say('No method matches.')}</p>
</main>
<script type="module">${new Markup(SCRIPT)}</script>
</body>
</html>
`.source;
}

/** The reference page: one file, with search and a form to try each method. */
export function renderHtml(whole: Manifest, options: ManualOptions = {}): string {
  return translated(writeHtml, whole, options);
}
