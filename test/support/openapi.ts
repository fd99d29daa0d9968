import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Validator } from '@seriousme/openapi-schema-validator';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import { expect } from 'vitest';

const config = await createConfig({ extends: ['recommended'] });

/** The errors that Redocly's recommended rules find. */
export async function lintErrors(document) {
  const problems = await lintFromString({ source: JSON.stringify(document), config });
  return problems
    .filter(({ severity }) => severity === 'error')
    .map(({ ruleId, message, location }) => `${ruleId}: ${message} ${location[0].pointer}`);
}

/** The OpenAPI document of an API, once a validator and a linter have passed it. */
export async function checkedDocument(api, options) {
  const document = toOpenAPI(toManifest(api), options);
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  expect(await lintErrors(document)).toEqual([]);
  return document;
}
