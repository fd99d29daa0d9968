import * as v from 'valibot';
import { afterEach, expect, test } from 'vitest';
import { tryParams } from '../../support/apis.js';

afterEach(() => {
  v.deleteGlobalConfig();
  for (const lang of [undefined, 'de']) {
    v.deleteGlobalMessage(lang);
    v.deleteSchemaMessage(lang);
    v.deleteSpecificMessage(v.email, lang);
  }
});

const specs = {
  email: v.pipe(v.string(), v.email()),
  list: v.array(v.string()),
  short: v.pipe(v.string(), v.maxLength(0)),
  own: v.string('mine'),
};
const bad = { email: 'a', list: 1, short: 'a', own: 1 };
const messagesOf = ({ error }) => error.issues.map(({ message }) => message);

test.each([undefined, 'de'])(
  'messages set for all of valibot are kept, in the language %s',
  async (lang) => {
    v.setGlobalConfig({ lang });
    v.setSpecificMessage(v.email, 'specific', lang);
    v.setSchemaMessage('schema', lang);
    v.setGlobalMessage((issue) => `global ${issue.type}`, lang);
    const expected = ['specific', 'schema', 'global max_length', 'mine'];
    expect(messagesOf(tryParams(specs, bad))).toEqual(expected);
    const withAsync = { ...specs, late: v.optionalAsync(v.any()) };
    expect(messagesOf(await tryParams(withAsync, bad))).toEqual(expected);
  },
);

test('a message in another language is used only where v.config asks for it', () => {
  v.setGlobalMessage('ist ungültig', 'de');
  const both = { a: v.string(), b: v.config(v.string(), { lang: 'de' }) };
  expect(messagesOf(tryParams(both, { a: 1, b: 1 }))).toEqual(['must be a string', 'ist ungültig']);
});
