/** The form that tries a method. */

import type { JsonSchema, MethodManifest } from '../../../manifest/manifest.types.js';
import { paramsSchema } from '../../../manifest/params-schema.js';
import {
  choicesOf,
  elementShapes,
  presentShapes,
  resolve,
  typeOf,
} from '../../../manifest/schema-reading.js';
import { bytesKindOf } from '../../../manifest/values/bytes.js';
import { say } from '../../../text/language/say.js';
import { routeName } from '../access.js';
import { showValue } from '../constraints.js';
import { typeName } from '../facts.js';
import { type Content, html, type Markup } from './markup.js';

const TEXT_TYPES = ['string', 'date', 'bigint'];

/** A control that is marked `data-json` holds JSON, and any other holds plain text. */
function control(name: string, given: JsonSchema, root: JsonSchema): Markup {
  const schema = resolve(given, root);
  const shapes = presentShapes(schema, root);
  const isList = shapes.every(({ type }) => type === 'array');
  const leaves = isList ? elementShapes({ schema, root }) : shapes;
  if (leaves.length > 0 && leaves.every(bytesKindOf))
    return html`<input data-param="${name}" type="file"${isList && html` multiple`}>`;
  const types = shapes.map(typeOf);
  const choices =
    choicesOf(schema, root) ??
    (types.every((type) => type === 'boolean') ? [true, false] : undefined);
  const hint = schema.default === undefined ? '' : showValue(schema.default);
  if (choices) {
    const options = choices.map(
      (choice) => html`<option value="${JSON.stringify(choice)}">${showValue(choice)}</option>`,
    );
    return html`<select data-param="${name}" data-json><option value="">${hint && `(${hint})`}</option>${options}</select>`;
  }
  const json = !types.every((type) => TEXT_TYPES.includes(type)) && html` data-json`;
  const isSecret = schema['x-options']?.secret;
  if (!isSecret && shapes.some(({ type }) => type === 'array' || type === 'object')) {
    return html`<textarea data-param="${name}" data-json rows="2" spellcheck="false" placeholder="${hint || 'JSON'}"></textarea>`;
  }
  const placeholder = hint || (types.includes('date') ? '2024-03-14T09:30Z' : '');
  return html`<input data-param="${name}"${json} type="${isSecret ? 'password' : 'text'}" placeholder="${placeholder}">`;
}

/** The first example that succeeds is selected, and the script fills the form from it. */
function examplesHtml({ examples = [] }: MethodManifest): Content {
  const usable = examples.some(({ params }) => Object.keys(params).length > 0);
  const first = examples.findIndex(({ error }) => !error);
  const options = examples.map(
    ({ summary, params }, index) =>
      html`<option value="${JSON.stringify(params)}"${index === first && html` selected`}>${summary ?? say('Example {0}', index + 1)}</option>`,
  );
  return (
    usable &&
    html`<label><small>${say('Example')}</small><select class="examples"><option value="{}">${say('None')}</option>${options}</select></label>`
  );
}

export function formHtml(method: MethodManifest, path: string): Markup {
  const root = paramsSchema(method);
  const fields = Object.entries(root.properties ?? {})
    .filter(([, schema]) => typeOf(schema) !== 'never')
    .map(([name, schema]) => {
      const facts = `${typeName(schema, root).text}${root.required?.includes(name) ? `, ${say('required')}` : ''}`;
      return html`<label><span><code>${name}</code> <small>${facts}</small></span>${control(name, schema, root)}<span class="reject" role="alert"></span></label>`;
    });
  const dryRun =
    method.dryRun &&
    html`<label class="check"><input type="checkbox" class="dry-run"> ${say('Dry run')}</label>`;
  const [route] = method.routes ?? [];
  const schemes = method.security?.flatMap(({ schemes: names }) => names).join(' ');
  return html`<form data-path="${path}"${route && html` data-route="${routeName(route)}"`}${schemes && html` data-schemes="${schemes}"`} autocomplete="off" aria-label="${say('Try {0}', method.fullName)}">${examplesHtml(method)}${fields}
<div class="actions"><button>${say('Call')}</button>${dryRun}<span class="status" role="status"></span><span class="time"></span></div><pre class="result" hidden></pre><a class="download" hidden></a>
<details class="curl"><summary>curl</summary><pre></pre></details></form>`;
}
