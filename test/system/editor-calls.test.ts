// What an editor does with a call, for an API in the project and for one from a published package.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { projectWith } from '../support/projects.js';

const API = `
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
export const Book = v.object({ id: v.number(), title: v.string(), author: v.object({ born: v.date() }) });
const math = topic({ methods: {
  /** Adds two integers. */
  add: provide().param('one', 'integer').param('two', 'integer').callback(({ one, two }) => one + two),
  /** @deprecated Use add. */
  plus: provide().callback(() => 0),
  subtract: provide().callback(() => 0),
} });
export const api = createApi({ name: 'A', topics: { Math: math } });
`;

const CALLS = [
  'methodsOf(api).math.add({ one: 1, two: 1 })',
  'methodsOf(await api.open()).math.add({ one: 1, two: 2 })',
  'methodsOf(client).math.add({ one: 1, two: 3 })',
  "methodsOf(createApi({ name: 'B', topics: { Inner: api } })).inner.math.add({ one: 1, two: 4 })",
];

const returning = (callback) => `provide().returns(Book).callback(${callback})`;
const MISTAKES = [
  ["api.call('math.ad', { one: 1, two: 2 })", /of type '"math.add"'\.$/],
  ["api.safeCall('maht.add', { one: 1, two: 2 })", /of type '"math.add"'\.$/],
  ["client.call('Math.subtract')", /of type '"math.subtract"'\.$/],
  ['methodsOf(api).math.substract()', /Did you mean 'subtract'/],
  ["provide().param('a', { integer: true, requierd: true })", /mean to write 'required'/],
  [
    'provide().params({ a: { keys: { b: { string: true, min_lenght: 1 } } } })',
    /mean to write 'min_length'/,
  ],
  ['provide().returns({ values: { required: true, strng: true } })', /mean to write 'string'/],
  ["provide().param('a', { integer: true, default: '5' })", /^Type 'string' .* type 'number'/],
  ["provide.base().param('a', { one_of: ['x', 'y'], default: 'z' })", /type '"x" \| "y"/],
  [returning("() => ({ id: '1', title: '', author: { born: new Date() } })"), /type 'number'\.$/],
  [returning("async () => ({ id: '', title: '', author: { born: new Date() } })"), /'id' are inc/],
  [returning('async () => { return { id: 1, author: { born: new Date() } }; }'), /'title' is mis/],
  [returning("() => { return { id: 1, title: '', author: { born: '' } }; }"), /'author.born'/],
];

const mainFor = (module) => `
import { createApi, methodsOf, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { api, Book } from './${module}.js';
const client = createClient<typeof api>('');
${[...CALLS, 'methodsOf(api).math.plus()', ...MISTAKES.map(([code]) => code)].join(';\n')};
`;

const folder = projectWith({ 'api.ts': API, 'api-user.ts': mainFor('api') });
const roots = [`${folder}/api-user.ts`];
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    declaration: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
  }),
  getScriptFileNames: () => [...roots],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
afterAll(() => service.dispose());

const [declarations] = service.getEmitOutput(`${folder}/api.ts`, true).outputFiles;
writeFileSync(`${folder}/published.d.ts`, declarations.text);
writeFileSync(`${folder}/published-user.ts`, mainFor('published'));
roots.push(`${folder}/published-user.ts`);

const placeOf = (text, call) => text.indexOf(call) + call.lastIndexOf('.add') + 1;

describe.each(['api', 'published'])('with %s', (module) => {
  const [file, text] = [`${folder}/${module}-user.ts`, mainFor(module)];
  const lineAt = (start) => text.split('\n')[text.slice(0, start).split('\n').length - 1];

  test.each(CALLS)('%s shows its JSDoc and its parameters, and goes to its key', (call) => {
    const at = placeOf(text, call);
    const { documentation, displayParts } = service.getQuickInfoAtPosition(file, at);
    expect(ts.displayPartsToString(documentation)).toBe('Adds two integers.');
    expect(ts.displayPartsToString(displayParts)).toMatch(/add: \(params: {\s+one: number;/);
    const places = service.getDefinitionAtPosition(file, at).map(({ fileName }) => fileName);
    expect(places).toContain(`${folder}/${module === 'api' ? 'api.ts' : 'published.d.ts'}`);
  });

  test('a deprecated method is struck through', () => {
    const struck = service.getSuggestionDiagnostics(file).filter((one) => one.reportsDeprecated);
    expect(struck.map(({ start }) => lineAt(start))).toEqual(['methodsOf(api).math.plus();']);
  });

  test('the names are offered inside a call', () => {
    const { entries } = service.getCompletionsAtPosition(file, text.indexOf("math.ad'") + 3, {});
    expect(entries.map(({ name }) => name).sort()).toEqual([
      'math.add',
      'math.plus',
      'math.subtract',
    ]);
  });

  test('each mistake gets one error of a few lines that names its cause', () => {
    const errors = service.getSemanticDiagnostics(file).map(({ start, messageText }) => ({
      line: lineAt(start),
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
    expect(errors).toEqual(
      MISTAKES.map(([code, cause]) => ({
        line: `${code};`,
        message: expect.stringMatching(cause),
      })),
    );
    for (const { message } of errors) expect(message.split('\n').length).toBeLessThanOrEqual(6);
  });
});

test('a rename changes the key and each call, from either end', () => {
  const [file, text] = [roots[0], mainFor('api')];
  const expected = [
    `${folder}/api.ts:${API.indexOf('add:')}`,
    ...CALLS.map((call) => `${file}:${placeOf(text, call)}`),
  ].sort();
  for (const from of [
    [`${folder}/api.ts`, API.indexOf('add:')],
    [file, placeOf(text, CALLS[0])],
  ]) {
    const found = service.findRenameLocations(...from, false, false, {});
    expect(found.map(({ fileName, textSpan }) => `${fileName}:${textSpan.start}`).sort()).toEqual(
      expected,
    );
  }
});
