/** A client that knows nothing but an OpenAPI document, and checks each answer against it. */
import Ajv from 'ajv/dist/2020.js';
import { expect } from 'vitest';

const ajv = new Ajv({
  strict: false,
  validateSchema: false,
  validateFormats: false,
  code: { optimize: false },
});
const compiled = new Map();

export function fits({ components }, schema, value) {
  const key = JSON.stringify([schema, components]);
  if (!compiled.has(key)) compiled.set(key, ajv.compile({ ...schema, components }));
  return compiled.get(key)(value);
}

export const schemaOf = ({ schema, content }) => schema ?? content['application/json'].schema;

/** The texts of a parameter: JSON if it has `content`, or else one for each element. */
const textsOf = ({ content }, value) =>
  (content ? [JSON.stringify(value)] : [value].flat()).map(encodeURIComponent);

/** The path and the query of a request, in OpenAPI's default styles. */
export function addressOf(template, parameters, values) {
  const query = [];
  let path = template;
  for (const parameter of parameters) {
    const { name } = parameter;
    const texts = textsOf(parameter, values[name]);
    if (parameter.in === 'path') path = path.replace(`{${name}}`, () => texts.join());
    else if (parameter.style === 'deepObject')
      for (const [key, value] of Object.entries(values[name]))
        query.push([`${name}[${key}]`, value].map(encodeURIComponent).join('='));
    else query.push(...texts.map((text) => `${name}=${text}`));
  }
  return `${path}?${query.join('&')}`;
}

/** The body and the headers of a request. A form's encoding applies to each element of a list. */
export function bodyOf(type, { encoding = {} }, values) {
  if (type === 'application/json')
    return { body: JSON.stringify(values), headers: { 'content-type': type } };
  const body = type === 'multipart/form-data' ? new FormData() : new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    const isJson = encoding[name]?.contentType === 'application/json';
    for (const part of [value].flat()) body.append(name, isJson ? JSON.stringify(part) : part);
  }
  return { body };
}

/** Expects the status, the media type and the body of an answer to be listed. Returns its text. */
export async function expectListed(document, { responses }, response) {
  const { content } = responses[response.status] ?? responses.default;
  const [type, text] = [response.headers.get('content-type'), await response.text()];
  if (!type) {
    expect(content, `${response.status} has no body`).toBeUndefined();
    return text;
  }
  const media = content[type] ?? content['*/*'];
  expect(media, `${type} is not listed`).toBeDefined();
  if (!type.includes('json') || !media.schema) return text;
  for (const line of text.split('\n').filter((one) => one.trim()))
    if (!fits(document, media.schema, JSON.parse(line)))
      expect.fail(`${line} does not fit ${JSON.stringify(media.schema)}`);
  return text;
}
