/** A field for each security scheme. */

import type { SecurityScheme } from '../../../core/declare/security.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import { say } from '../../../text/language/say.js';
import { schemeFacts } from '../access.js';
import { type Content, html, type Markup } from './markup.js';

/** Where the value goes: the name of an API key, or the word that starts the Authorization header. */
function placeOf(scheme: SecurityScheme): [place: string, name: string] {
  if (scheme.type === 'apiKey') return [scheme.in, scheme.name];
  const word = scheme.type === 'http' ? scheme.scheme.toLowerCase() : 'bearer';
  return ['authorization', word.replace(/^./, (first) => first.toUpperCase())];
}

function schemeHtml([id, scheme]: [string, SecurityScheme]): Markup {
  const title = html`<span><code>${id}</code> <small>${schemeFacts(scheme)}</small></span>`;
  if (scheme.type === 'mutualTLS') return html`<p>${title}</p>`;
  const [place, name] = placeOf(scheme);
  const hint = place === 'authorization' && name === 'Basic' && say('user:password');
  return html`<label>${title}<input type="password" autocomplete="off" data-scheme="${id}" data-place="${place}" data-name="${name}" placeholder="${hint}"></label>`;
}

export function credentialsHtml({ securitySchemes = {} }: Manifest): Content {
  const fields = Object.entries(securitySchemes).map(schemeHtml);
  return (
    fields.length > 0 &&
    html`<fieldset id="credentials"><legend>${say('Credentials')}</legend>${fields}</fieldset>`
  );
}
