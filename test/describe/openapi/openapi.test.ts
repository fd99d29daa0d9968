import { Validator } from '@seriousme/openapi-schema-validator';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import { expect, test } from 'vitest';
import fileTool from '../../../examples/file-tool/index.js';
import library from '../../../examples/library/index.js';
import api from '../../support/served-api.js';

test.each([api, library, fileTool])(
  'the document of $name passes an independent validator',
  async (one) => {
    expect(await new Validator().validate(toOpenAPI(toManifest(one)))).toEqual({ valid: true });
  },
);
