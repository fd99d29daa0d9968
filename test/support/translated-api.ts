import { createApi, MethodError, provide, topic } from 'mcbain';
import fr from 'mcbain/locales/fr';
import * as v from 'valibot';

const add = provide('add')
  .description(`
    Adds two integers.

    Both must be small.
  `)
  .param(
    'one',
    { required: true, integer: true, max_value: 9 },
    { description: 'The first.', group: 'Terms' },
  )
  .param('two', { integer: true, default: 0 })
  .tags('sums')
  .example({ summary: 'A small sum.', params: { one: 1 }, result: 1 })
  .readonly()
  .callback(({ one, two }) => one + two);

const greet = provide('greet')
  .description('Greets someone.')
  .param(
    'name',
    v.pipe(
      v.string(),
      v.check((name) => name !== 'x', 'must be easy to read'),
    ),
  )
  .param('token', v.optional(v.string()), { secret: true })
  .param('lang', v.optional(v.string()))
  .throws('Stranger', { status: 404, description: 'Nobody has that name.' })
  .callback(({ name, token, lang }) => {
    if (lang) return lang;
    throw new MethodError('Stranger', {
      status: 404,
      message: `Nobody is called ${token ?? name} here.`,
    });
  });

export const TRANSLATIONS = {
  fr: {
    ...fr,
    'Adds two integers.\n\nBoth must be small.':
      'Additionne deux entiers.\n\nIls doivent être petits.',
    'The first.': 'Le premier.',
    'A small sum.': 'Une petite somme.',
    'Greets someone.': 'Salue quelqu’un.',
    'Nobody is called {name} here.': 'Personne ne s’appelle {name} ici.',
    Terms: 'Termes',
    sums: 'sommes',
  },
  fr_CA: { 'The first.': 'Le tout premier.', 'A small sum.': '' },
  de: { 'Parameters failed validation': 'Ungültige Parameter' },
};

export const calcWith = (translations) =>
  createApi({
    name: 'Calc',
    topics: { Math: topic({ description: 'Does sums.', methods: [add, greet] }) },
    translations,
  });

export default calcWith(TRANSLATIONS);
