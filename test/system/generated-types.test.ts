// What the compiler makes of the files that `mcbain types` writes.
import { cpSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { EXAMPLES, mcbain, node, projectWith, ROOT, TSC } from '../support/projects.js';

const support = (name) => readFileSync(`${ROOT}/test/support/${name}.ts`);
const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2023' };

/** `Differing` is the names of the methods on which two APIs disagree. */
const AGREEMENT = `
import type { ErrorOf, ParamsOf, ResultOf } from 'mcbain';

type Api = { '~types': { methods: any } };
type Name<TApi> = TApi extends { readonly '~types': { methods: infer M } } ? keyof M : never;
type Same<A, B> = 0 extends (1 & A) | (1 & B) ? false : [A, B] extends [B, A] ? true : false;
/** A generated parameter takes a readonly array where a schema's own type may not. */
type Writable<T> = T extends Date | Blob | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> ? T
  : T extends object ? { -readonly [K in keyof T]: Writable<T[K]> } : T;
type Sides<TApi extends Api, N extends Name<TApi>> = {
  params: Writable<ParamsOf<TApi, N>>;
  result: ResultOf<TApi, N>;
  error: Exclude<ErrorOf<TApi, N>, { code: 'BadRequest' }>;
};
export type Differing<A extends Api, B extends Api, S extends keyof Sides<A, never>> =
  | Exclude<Name<B>, Name<A>>
  | { [N in Name<A>]: N extends Name<B> ? (Same<Sides<A, N>[S], Sides<B, N>[S]> extends true ? never : N) : N }[Name<A>];
export type Unknown<A extends Api> = { [N in Name<A>]: unknown extends Sides<A, N>['result'] ? N : never }[Name<A>];
/** Compiles if two unions are the same, and otherwise names a member that one lacks. */
export declare function are<A extends B, B extends C, C = A>(): void;
`;

/** Each API's module, its methods that declare no result, and those whose own types say otherwise. */
const APIS = {
  ledger: ['./examples/ledger/index', ['accounts.close', 'amounts.rates.set']],
  conduit: ['./examples/conduit/index', ['articles.delete', 'comments.delete']],
  awkward: ['./awkward-api', ['t.my_method']],
  // A parameter with a fallback may be left out, and a client's bytes may lie in any kind of buffer.
  every: ['./every-type', [], { params: ['valibot.fallback'], result: ['calls.bytes'] }],
};

const oneOf = (names = []) => names.map((name) => `'${name}'`).join(' | ') || 'never';
const comparison = (name, [module, undeclared, { params, result = [] } = {}]) => `
import type api from '${module}.js';
import type Generated from './${name}.js';
import { are, type Differing, type Unknown } from './agreement.js';
are<Differing<typeof api, Generated, 'params'>, ${oneOf(params)}>();
are<Differing<typeof api, Generated, 'result'>, ${oneOf([...undeclared, ...result])}>();
are<Differing<typeof api, Generated, 'error'>, never>();
are<Unknown<Generated>, ${oneOf(undeclared)}>();
`;

const FRONT_END = `
import { QueryClient } from '@tanstack/query-core';
import { createClient } from 'mcbain/client';
import { createQueries } from 'mcbain/query';
import type Every from './every.js';
import type { Date as Titled, Page, PageInput, string_, string__2 } from './every.js';
import type Ledger from './ledger.js';
import type { Account, Branch, Entry, Filter } from './ledger.js';
import type {} from './awkward.js';
import type {} from './conduit.js';

type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
declare function is<B>(): <A>(value: A, ...proof: Same<A, B> extends true ? [] : [never]) => void;

const ledger = createClient<Ledger>('/api');
is<Account>()(await ledger.call('accounts.get', { code: '1100' }));
is<Branch[]>()(await ledger.call('accounts.tree'));
const filter: Filter = { by: 'any', filters: [{ by: 'memo', contains: 'rent' }] };
is<Entry[]>()(await ledger.call('journal.search', { filter }));
for await (const entry of await ledger.call('journal.read')) is<Entry>()(entry);
// @ts-expect-error
ledger.call('accounts.gte', { code: '1100' });
// @ts-expect-error
ledger.call('accounts.get', { code: 1100 });
// @ts-expect-error
ledger.call('accounts.tree', { extra: 1 });
// @ts-expect-error
ledger.call('journal.search', { filter: { by: 'memo', account: '1100' } });

const { error } = await ledger.safeCall('accounts.open', { code: '1', name: '', kind: 'A' });
if (error?.code === 'CodeTaken') is<Account>()(error.data);
if (error?.code === 'BadRequest') is<string[] | undefined>()(error.rejects.kind);
declare const caught: unknown;
if (ledger.isError(caught, 'accounts.close', 'NotEmpty')) is<number>()(caught.data);
// @ts-expect-error
ledger.isError(caught, 'accounts.close', 'CodeTaken');

const query = createQueries(ledger).queryOptions('accounts.list', { kind: 'A' });
is<Account[]>()(await new QueryClient().fetchQuery(query));

const plain = createClient<Every>('/api');
const native = createClient<Every>('/api', { native: true });
const value = { at: new Date(), big: 1n, ids: new Set([1]), by: new Map([['a', new Date()]]) };
is<typeof value>()({ ...(await native.call('valibot.native', { value })), big: 1n });
is<{ at: string; big: string; ids: number[]; by: [string, string][] }>()(await plain.call('valibot.native', { value }));
for await (const tick of await native.call('calls.ticks')) is<Date>()(tick);
for await (const tick of await plain.call('calls.ticks')) is<string>()(tick);
if (native.isError(caught, 'calls.find', 'Gone')) is<Date>()(caught.data.at);
is<Uint8Array>()(await plain.call('calls.bytes'));
is<File>()((await native.call('valibot.files', { value: { file: new File([], 'a'), blobs: [] } })).file);
plain.call('calls.find', { id: 1 });
plain.call('calls.find', { name: 'a', exact: true });
// @ts-expect-error
plain.call('calls.find', { exact: true });

declare const sides: [Page, PageInput, Titled['is'], string_['is'], string__2['is']];
is<[{ size: number; at: Date }, { size?: number; at: string }, 'Date', 'string_', 'string']>()(sides);
// @ts-expect-error
import type { broken } from './every.js';
`;

const files = {};
let server = '';
beforeAll(async () => {
  server = projectWith(
    {
      'agreement.ts': AGREEMENT,
      'awkward-api.ts': support('awkward-api'),
      'every-type.ts': support('every-type'),
      'nats.ts': `import { createNatsClient } from 'mcbain/nats';
        import type Ledger from './ledger.js';
        const client = await createNatsClient<Ledger>('Ledger');
        export const isOpen: boolean = (await client.call('accounts.get', { code: '1' })).isOpen;
        // @ts-expect-error
        client.call('accounts.get');`,
      ...Object.fromEntries(
        Object.entries(APIS).map(([name, api]) => [`${name}-agrees.ts`, comparison(name, api)]),
      ),
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, skipLibCheck: true, types: ['node'] },
        include: ['*.ts'],
      },
    },
    ['zod', 'arktype', 'drizzle-orm', '@libsql/client', 'jose', '@nats-io/transport-node'],
  );
  cpSync(EXAMPLES, `${server}/examples`, { recursive: true });
  for (const [name, [module]] of Object.entries(APIS)) {
    const args = ['types', '--api', `${module}.ts`, '--out', `${name}.d.ts`];
    expect(await mcbain(args, { cwd: server })).toEqual({ code: 0, stdout: '', stderr: '' });
    files[`${name}.d.ts`] = readFileSync(`${server}/${name}.d.ts`);
  }
});

test('the types agree with those of the API itself', async () => {
  expect(await node([TSC[7]], { cwd: server })).toMatchObject({ stdout: '', code: 0 });
});

test.each([5, 7])('a front end needs nothing of the server, in TypeScript %i', async (version) => {
  const tsconfig = { compilerOptions: { ...compilerOptions, types: [] } };
  const cwd = projectWith({ ...files, 'main.ts': FRONT_END, 'tsconfig.json': tsconfig }, [
    '@tanstack/query-core',
  ]);
  expect(await node([TSC[version]], { cwd })).toMatchObject({ stdout: '', code: 0 });
});

test('an editor shows the documentation of a call, and goes to its key', () => {
  const text = `import { createClient, methodsOf } from 'mcbain/client';
    import type Ledger from './ledger.js';
    const { accounts, reports } = methodsOf(createClient<Ledger>('/api'));
    export const { isOpen } = await accounts.open({ code: '1', name: 'a', kind: 'A', parent: '2' });
    export const cents: number = await reports.total({ account: '1' });`;
  const cwd = projectWith({ ...files, 'main.ts': text });
  const file = `${cwd}/main.ts`;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(compilerOptions, cwd).options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  onTestFinished(() => service.dispose());
  function hover(word) {
    const { documentation, tags = [] } = service.getQuickInfoAtPosition(file, text.indexOf(word));
    const tagged = tags.map((tag) => `@${tag.name} ${ts.displayPartsToString(tag.text)}`);
    return [ts.displayPartsToString(documentation), ...tagged];
  }

  expect(service.getSemanticDiagnostics(file)).toEqual([]);
  expect(hover('open(')).toEqual([
    'Adds an account to the chart.',
    '@returns One account of the chart.',
    '@throws `NoSuchAccount` (404) No account has this code.',
    '@throws `CodeTaken` (409) This account has the code.',
  ]);
  expect(hover('parent')).toEqual(['The account to put it under.']);
  expect(hover('total(')).toContain('@deprecated Use reports.balance.');
  const { fileName, textSpan } = service.getDefinitionAtPosition(file, text.indexOf('open('))[0];
  expect(fileName).toBe(`${cwd}/ledger.d.ts`);
  expect(readFileSync(fileName, 'utf8').slice(textSpan.start)).toMatch(/^open: 'accounts.open'/);
  const struck = service.getSuggestionDiagnostics(file).filter((one) => one.reportsDeprecated);
  expect(struck.map(({ start }) => start)).toEqual([text.indexOf('total(')]);
});
