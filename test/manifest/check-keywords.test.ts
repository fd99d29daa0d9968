import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { checkKeywords } from '../../src/manifest/json-schema/check-keywords.js';

const REQUIREMENTS = [
  ...[undefined, 0, 3, -1, 1.5, Number.NaN, Number.POSITIVE_INFINITY, 2n, new Date(0), true, null],
  ...['', 'a.b*[c]{d}(e)|^$\\+?-', /a+/u, /a+/g, /a+/i, [], [1, 1, 'a'], [null], ['md5']],
];
/** Their formats in JSON Schema accept other values than they do. */
const UNLIKE_THEIR_FORMATS = ['iso_date_time', 'iso_time', 'rfc_email'];

function attempt(make) {
  try {
    return make();
  } catch {
    return undefined;
  }
}

/** Every check that valibot has, with each requirement that it takes. */
const checks = Object.entries(v)
  .filter(([name]) => /^(?!set|delete|_)(?!.*Async$)[a-z]/.test(name))
  .flatMap(([, make]) => REQUIREMENTS.map((requirement) => attempt(() => make(requirement))))
  .filter((action) => action?.kind === 'validation')
  .filter(
    ({ type, requirement }) => type !== (requirement instanceof RegExp ? 'multiple_of' : 'regex'),
  );

function converted(action, type) {
  const { requirement } = action;
  if (UNLIKE_THEIR_FORMATS.includes(action.type)) return undefined;
  const isPattern = requirement instanceof RegExp && !['email', 'uuid'].includes(action.type);
  if (isPattern && /[^gdu]/.test(requirement.flags)) return undefined;
  const plain = isPattern ? { ...action, requirement: { source: requirement.source } } : action;
  return attempt(() => {
    const { $schema, ...keywords } = toJsonSchema(v.pipe(v.any(), v.metadata({ type }), plain));
    if (keywords.type === type) delete keywords.type;
    return keywords;
  });
}

test.each(['string', 'number', 'array', 'object', 'boolean'])(
  "each check of a %s has the keywords that valibot's converter gives",
  (type) => {
    expect(checks.length).toBeGreaterThan(1000);
    for (const action of checks)
      expect(checkKeywords(action.type, action.requirement, type), action.type).toEqual(
        converted(action, type),
      );
  },
);
