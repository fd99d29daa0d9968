// What an editor shows of the built package: hovers, and the errors for usual mistakes.
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { projectWith } from '../support/projects.js';

const SOURCE = `
import { type } from 'arktype';
import { createApi, type ErrorOf, type MiddlewareCall, middleware, type ParamsOf, provide, type ResultOf, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
import { createClient } from 'mcbain/client';
import { createHandler, serve } from 'mcbain/http';
import * as v from 'valibot';
import { z } from 'zod';

interface Db { find(): string }
declare const db: Db;
const signedIn = middleware(
  { throws: { Unauthorized: { status: 401 } } },
  (call: MiddlewareCall<{ db: Db }>, next) => next({ context: { user: call.context.db.find() } }),
);
const member = provide.base().context<{ db: Db }>().use(signedIn);
const rename = member.provide('rename')
  .context<{ tenant: string }>()
  .params(v.object({ id: v.number() }))
  .throws('Gone', { status: 410, data: 'integer' })
  .returns({ keys: { id: 'integer' }, required: true })
  .callback((ofValibot, theCall) => { const theContext = theCall.context; return ofValibot; });
provide('m').params(z.object({ a: z.string().default('') })).callback((ofZod) => 1);
provide('m').params(type({ a: 'string.numeric.parse' })).param('b', 'date').callback((ofArkType) => 1);
const plain = provide('m').params({ a: { keys: { b: 'string' }, required: true } }).callback((ofSpecs) => 1);

const topics = { Posts: topic({ methods: [rename] }) };
const api = createApi({ name: 'A', topics, setup: async ({ env }) => ({ db }) });
const lenient = createApi({ name: 'A', unknownParams: 'keep', topics: { T: topic({ methods: [plain] }) } });
const opened = await api.open();
const theResult = await opened.call('posts.rename', { id: 1 }, { context: { tenant: '' } });
const { error: theError } = await opened.safeCall('posts.rename', { id: 1 }, { context: { tenant: '' } });
const fromClient = await createClient<typeof api>('').call('posts.rename', { id: 1 });
type TheParams = ParamsOf<typeof api, 'posts.rename'>;
type LenientParams = ParamsOf<typeof lenient, 't.m'>;
type TheResult = ResultOf<typeof rename>;
type TheErrors = ErrorOf<typeof rename>;

class Session { #id = 1; end() { return this.#id; } }
provide('m').context<Session>().context<{ db: Db }>().callback((_, { context }): Session => context);
`;

const DECLARED = 'MethodError<"Unauthorized", undefined> | MethodError<"Gone", number>';
const ERRORS = `${DECLARED} | BadRequest<{ id: number; }> | BadResult | NotFound`;
const HOVERS = {
  ofValibot: '{ id: number; }',
  ofZod: '{ a: string; }',
  ofArkType: '{ a: number; b: Date; }',
  ofSpecs: '{ a: { b: string; }; }',
  theContext: '{ db: Db; user: string; tenant: string; }',
  theCall:
    'Call<{ db: Db; user: string; tenant: string; }, { Unauthorized: undefined; Gone: number; }>',
  rename: `Method<"rename", { id: number; }, Promise<{ id: number; }>, ${DECLARED}, { db: Db; tenant: string; }, { id: number; }>`,
  theResult: '{ id: number; }',
  theError: `${ERRORS} | undefined`,
  fromClient: '{ id: number; }',
  TheParams: '{ id: number; }',
  LenientParams: '{ [x: string]: unknown; a: { b: string; }; }',
  TheResult: '{ id: number; }',
  TheErrors: ERRORS,
};

const MISTAKES = [
  ['serve(api)', 'The methods need context.tenant'],
  ['createHandler(api)', 'The methods need context.tenant'],
  ['runCli(rename)', 'The method needs context.tenant'],
  ['serve(api, { port: 0 })', "Property 'context' is missing"],
  ["api.call('posts.rename', { id: 1 }, { context: { db } })", "Property 'tenant' is missing"],
  ["member.provide('m').callback((_, call) => call.fail('Gone'))", '"Unauthorized"'],
  [
    "createApi({ name: 'A', topics, setup: ({ env }) => ({ db: 5 }) })",
    "property 'db' are incompatible",
  ],
  [
    "createApi({ name: 'A', topics, setup: () => 5 })",
    "'number' is not assignable to type 'object",
  ],
];

const text = SOURCE + MISTAKES.map(([code]) => `${code};`).join('\n');
const file = `${projectWith({ 'main.ts': text }, ['zod', 'arktype'])}/main.ts`;
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    noErrorTruncation: true,
  }),
  getScriptFileNames: () => [file],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
const errors = service.getSemanticDiagnostics(file).map(({ start, messageText }) => ({
  line: text.split('\n')[text.slice(0, start).split('\n').length - 1],
  message: ts.flattenDiagnosticMessageText(messageText, '\n'),
}));
afterAll(() => service.dispose());

/** The members of a union come in the order in which the compiler met them. */
const membersOf = (type) => type.split(' | ').sort();

test.each(Object.entries(HOVERS))('the hover of %s is plain', (name, expected) => {
  const { displayParts } = service.getQuickInfoAtPosition(file, SOURCE.indexOf(name));
  const shown = ts.displayPartsToString(displayParts).replace(/\s+/g, ' ');
  expect(membersOf(shown.replace(/^.*?(:| =) /, ''))).toEqual(membersOf(expected));
});

test('each mistake gets one error that names its cause, and nothing else gets one', () => {
  expect(errors).toEqual(
    MISTAKES.map(([code, cause]) => ({
      line: `${code};`,
      message: expect.stringContaining(cause),
    })),
  );
});
