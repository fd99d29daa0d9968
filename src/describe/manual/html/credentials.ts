/** A field for each security scheme. */

import type { SecurityScheme } from '../../../core/declare/security.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import { say } from '../../../text/language/say.js';
import { schemeFacts } from '../access.js';
import { type Content, html, type Markup } from './markup.js';
import { proseHtml } from './sections.js';

/** Where the value goes: the name of an API key, or the word that starts the Authorization header. */
function placeOf(scheme: SecurityScheme): [place: string, name: string] {
  if (scheme.type === 'apiKey') return [scheme.in, scheme.name];
  const word = scheme.type === 'http' ? scheme.scheme.toLowerCase() : 'bearer';
  return ['authorization', word.replace(/^./, (first) => first.toUpperCase())];
}

/** What to type. The page adds the word before a token, and sends a key as it is. */
function hintFor(place: string, name: string): string {
  if (place !== 'authorization') return say('The whole value of {0}', name);
  return name === 'Basic' ? say('user:password') : say('What follows {0}', name);
}

function schemeHtml([id, scheme]: [string, SecurityScheme]): Markup {
  const title = html`<span><code>${id}</code> <small>${schemeFacts(scheme)}</small></span>`;
  const help = html`<div id="about=${id}">${proseHtml(scheme.description)}</div>`;
  if (scheme.type === 'mutualTLS') return html`<div><p>${title}</p>${help}</div>`;
  const [place, name] = placeOf(scheme);
  return html`<div><label>${title}<input type="password" autocomplete="off" data-scheme="${id}" data-place="${place}" data-name="${name}" placeholder="${hintFor(place, name)}" aria-describedby="about=${id}"></label>${help}</div>`;
}

export function credentialsHtml({ securitySchemes = {} }: Manifest): Content {
  const fields = Object.entries(securitySchemes).map(schemeHtml);
  return (
    fields.length > 0 &&
    html`<fieldset id="credentials"><legend>${say('Credentials')}</legend>${fields}</fieldset>`
  );
}
