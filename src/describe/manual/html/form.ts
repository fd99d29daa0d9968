/** The form that tries a method. */

import { placeOf } from '../../../core/declare/places.js';
import type {
  HeaderManifest,
  JsonSchema,
  MethodManifest,
  ParamManifest,
} from '../../../manifest/manifest.types.js';
import { paramsOf, paramsSchema } from '../../../manifest/params-schema.js';
import {
  choicesOf,
  elementShapes,
  presentShapes,
  resolve,
  typeOf,
} from '../../../manifest/schema-reading.js';
import { bytesKindOf } from '../../../manifest/values/bytes.js';
import { bodyKindOf } from '../../../manifest/whole-body.js';
import { say } from '../../../text/language/say.js';
import { routeName } from '../access.js';
import { showValue } from '../constraints.js';
import { typeName } from '../facts.js';
import { placeFacts, takesRawBytes } from '../places.js';
import { skeletonOf } from '../skeleton.js';
import type { Wording } from '../wording.js';
import { type Content, html, type Markup } from './markup.js';

const TEXT_TYPES = ['string', 'date', 'bigint'];

const isStructure = ({ type }: JsonSchema): boolean => type === 'array' || type === 'object';

/** A control that is marked `data-json` holds JSON or, unless the mark is `only`, a plain word. Any other holds text. */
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
  const json =
    !types.every((type) => TEXT_TYPES.includes(type)) &&
    html` data-json="${shapes.every(isStructure) && 'only'}"`;
  const isSecret = schema['x-options']?.secret;
  if (!isSecret && shapes.some(isStructure)) {
    return html`<textarea data-param="${name}"${json} rows="2" spellcheck="false" placeholder="${hint || 'JSON'}"></textarea>`;
  }
  const placeholder = hint || (types.includes('date') ? '2024-03-14T09:30Z' : '');
  return html`<input data-param="${name}"${json} type="${isSecret ? 'password' : 'text'}" placeholder="${placeholder}">`;
}

/** The skeletons of the parameters that are typed as JSON, as the text of an example. */
function skeletonText(root: JsonSchema, keys: 'required' | 'all'): string {
  const params = Object.entries(root.properties ?? {}).filter(([name, schema]) => {
    const isWanted = keys === 'all' || root.required?.includes(name);
    const isSecret = resolve(schema, root)['x-options']?.secret;
    return isWanted && !isSecret && presentShapes(schema, root).slice(0, 1).some(isStructure);
  });
  return JSON.stringify(
    Object.fromEntries(params.map(([name, schema]) => [name, skeletonOf(schema, root, keys)])),
  );
}

/** The script fills the form from what is selected: the first example that succeeds, or else a skeleton. */
function examplesHtml({ examples = [] }: MethodManifest, root: JsonSchema): Content {
  const [required, all] = [skeletonText(root, 'required'), skeletonText(root, 'all')];
  const starts = [
    ...examples.map(({ summary, params, error }, index) => ({
      label: summary ?? say('Example {0}', index + 1),
      value: JSON.stringify(params),
      suits: !error,
    })),
    ...(required === '{}' ? [] : [{ label: say('Required fields'), value: required, suits: true }]),
    ...(all === required ? [] : [{ label: say('All fields'), value: all, suits: false }]),
  ];
  const first = starts.find(({ suits }) => suits);
  const options = starts.map(
    (one) =>
      html`<option value="${one.value}"${one === first && html` selected`}>${one.label}</option>`,
  );
  return (
    starts.some(({ value }) => value !== '{}') &&
    html`<label><small>${say('Example')}</small><select class="examples"><option value="{}">${say('None')}</option>${options}</select></label>`
  );
}

/** The type of each parameter in words. It is read from the manifest's own schemas, since a copy has no name. */
function typesOf(method: MethodManifest, wording: Wording): Map<string, Set<string>> {
  const types = new Map<string, Set<string>>();
  for (const { name, schema } of paramsOf(method))
    types.set(
      name,
      (types.get(name) ?? new Set<string>()).add(typeName(schema, schema, wording).text),
    );
  return types;
}

/** A text that the keyboard can reach and scroll, with a button that copies it. */
function outputHtml(kind: 'result' | 'command', label: string): Markup {
  return html`<div class="output"><pre class="${kind}" tabindex="0" role="group" aria-label="${label}"${kind === 'result' && html` hidden`}></pre><input type="button" class="copy" value="${say('Copy')}"></div>`;
}

/** A header is text, whatever its spec. */
function headerHtml({ name, required }: HeaderManifest): Markup {
  const facts = required ? `${say('header')}, ${say('required')}` : say('header');
  return html`<label><span><code>${name}</code> <small>${facts}</small></span><input data-header="${name}" type="text" spellcheck="false"></label>`;
}

/** A raw body is a file or lines of text. Any other parameter has the control of its schema. */
function bodyControl(param: ParamManifest): Content {
  if (takesRawBytes(param)) return html`<input data-param="${param.name}" type="file">`;
  const isText = param.body && !param.secret && bodyKindOf(param.schema) === 'text';
  return (
    isText && html`<textarea data-param="${param.name}" rows="2" spellcheck="false"></textarea>`
  );
}

/** The attributes that tell the script where a route takes a parameter from. */
function placeAttributes(param: ParamManifest): Markup {
  const isText = param.body && bodyKindOf(param.schema) === 'text';
  return html` data-place="${isText ? 'text' : placeOf(param)}" data-name="${param.header ?? param.cookie ?? param.name}"`;
}

const cookieNote = (): Markup =>
  html`<small>${say('A page cannot set the Cookie header. The browser sends its own cookies, and on this origin a value given here.')}</small>`;

export function formHtml(method: MethodManifest, path: string, wording: Wording): Markup {
  const root = paramsSchema(method);
  const types = typesOf(method, wording);
  const fields = Object.entries(root.properties ?? {})
    .filter(([, schema]) => typeOf(schema) !== 'never')
    .map(([name, schema]) => {
      const type = [...(types.get(name) ?? [])].join(` ${say('or')} `);
      const placed =
        method.routes && paramsOf(method).find((one) => one.name === name && placeOf(one));
      const facts = [
        type,
        root.required?.includes(name) && say('required'),
        placed && placeFacts(placed),
      ];
      const input = (placed && bodyControl(placed)) || control(name, schema, root);
      return html`<label${placed && placeAttributes(placed)}><span><code>${name}</code> <small>${facts.filter(Boolean).join(', ')}</small></span>${placed?.cookie && cookieNote()}${input}<span class="reject" role="alert"></span></label>`;
    });
  const dryRun =
    method.dryRun &&
    html`<label class="check"><input type="checkbox" class="dry-run"> ${say('Dry run')}</label>`;
  const [route] = method.routes ?? [];
  const schemes = method.security?.flatMap(({ schemes: names }) => names).join(' ');
  return html`<form data-path="${path}"${route && html` data-route="${routeName(route)}"`}${schemes && html` data-schemes="${schemes}"`}${method.readonly && html` data-readonly`} autocomplete="off" aria-label="${say('Try {0}', method.fullName)}">${examplesHtml(method, root)}${fields}${method.headers?.map(headerHtml)}
<div class="actions"><button>${say('Call')}</button><input type="button" class="stop" value="${say('Stop')}" hidden>${dryRun}${schemes && html`<a href="#credentials">${say('Credentials')}</a>`}<span class="status" role="status"></span><span class="time"></span></div>${outputHtml('result', say('Answer'))}<a class="download" hidden></a>
<details class="curl"><summary>curl</summary>${outputHtml('command', 'curl')}</details></form>`;
}
