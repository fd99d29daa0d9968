const { createApi, provide, topic } = require('mcbain');
const { hashFromJson, path } = require('mcbain/schemas');
const v = require('valibot');

const methods = [
  provide('add')
    .description('Adds **two** numbers.')
    .param('one', 'integer')
    .param('two', v.number())
    .example({ params: { one: 1, two: 4 }, result: 5 })
    .callback(({ one, two }) => one + two),
  provide('echo')
    .param('at', 'date')
    .callback(({ at }) => ({ at, tags: new Set(['a']), bytes: Buffer.from('hi') })),
  provide('count').callback(async function* () {
    yield* [1, 2];
  }),
  provide('upload')
    .param('file', v.file())
    .callback(({ file }) => file.text()),
];

exports.api = createApi({ name: 'Shop', topics: { T: topic({ methods }) } });
exports.readsSpecs = provide('read')
  .param('file', path())
  .param('json', hashFromJson())
  .callback((params) => params);
