import { join, relative } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { node, PACKAGE, PACKAGE_JSON, projectWithInstall, TSC } from '../support/projects.js';

const { exports } = PACKAGE_JSON;

/** A copy of the package. Through a link, TypeScript may name any file by a relative path. */
const installedWith = (files) => projectWithInstall(files, ['zod']);

const LIBRARY = `
import { callMethod, createApi, middleware, type MiddlewareCall, provide, topic, wrap, wrapMethod, BadRequest, type Middleware, type SignatureBuilder } from 'mcbain';
import { completeFiles, completeList, completeOptions } from 'mcbain/complete';
import { createClient } from 'mcbain/client';
import { diffManifests, runExamples, toManifest, toOpenAPI } from 'mcbain/describe';
import { discoverTopics } from 'mcbain/discover';
import { createHandler, createListener, serve } from 'mcbain/http';
import { hashFromJson, moduleNames, path, table, unixDirname, unsafeCode } from 'mcbain/schemas';
import * as v from 'valibot';
import { z } from 'zod';

export const started = provide('m');
export const withParam = started.param('x', { integer: true }).param('z', z.object({ a: z.date() }));
export const withContext = withParam.context<{ user: string }>();
export const withError = withContext.throws('Gone', { status: 410, description: '', data: 'integer' });
export const withUse = withError.use((_, next) => next({ context: { id: 1 } })).undoable();
export const withReturns = withUse.returns(v.object({ a: v.string() }));
export const byId = (s: SignatureBuilder) => s.param('id', 'integer').set('by', 'id');
export const withSignature = started.signature(byId).returns(['string', 'integer']);
export const method = withReturns.callback(() => ({ a: '' }));
export const stream = provide('s').callback(async function* () { yield 1; });
export const echo = provide('e').callback((_, call) => ({ ...call }));
export const generic = <const T extends v.GenericSchema, N extends string>(name: N, spec: T) =>
  provide(name).param('x', spec).returns(spec);
export const genericMethod = <T>(value: T) => provide('g').callback(() => value);
export const { param, returns, callback, example, use } = withUse;

export const auth: Middleware<{ token: string }, { user: string }> = (_, next) => next({ context: { user: '' } });
export const rows = table({ fields: { a: 'string', b: { integer: true } } });
export const specs = [hashFromJson(), hashFromJson({ keys: { a: 'string' } }), moduleNames({ from: '.' }), path(), unixDirname(), unsafeCode()] as const;
export const listed = provide('l').param('p', specs[2]).param('c', specs[5]).returns(rows);
export const T = topic({ methods: [method, stream, listed.callback(() => [])], use: [auth] });
export const api = createApi({ name: 'A', topics: { T, U: topic({ methods: [stream], topics: { T } }) } });
export const genericApi = <N extends string>(name: N) =>
  createApi({ name, topics: { T: topic({ methods: [provide(name).callback(() => 1)] }) } });
export const discovered = createApi({ name: 'D', topics: await discoverTopics('.') });
export const { call, safeCall } = api;
export const safe = api.safeCall('t.m', { z: { a: new Date() } }, { context: { token: '' } });
export const error = new BadRequest('no');
export const wrapped = wrap(['string', { integer: true }], 'string', (text) => text);
export const { wrapIt } = { wrapIt: wrapMethod };

export const signedIn = middleware(
  { security: { token: { type: 'http', scheme: 'bearer' } }, throws: { Unauthorized: { status: 401 } } },
  (call: MiddlewareCall<{ db: Date }>, next) => next({ context: { user: call.headers.get('authorization') } }),
);
export const base = provide.base();
export const member = base.context<{ db: Date }>().use(signedIn).params(v.object({ id: v.string() }));
export const rename = member.provide('rename').params({ title: 'string' }).callback((_, { headers, response }) => ({ headers, response }));
export const withSetup = createApi({ name: 'S', topics: { T: topic({ methods: [rename] }) }, setup: async () => ({ db: new Date() }) });
export const opened = await withSetup.open();
export const { call: openedCall, safeCall: openedSafeCall, close } = opened;
export const openedResult = opened.safeCall('t.rename', { id: '', title: '' });
export const alone = callMethod(rename, { id: '', title: '' }, { context: { db: new Date() } });

export const client = createClient<typeof api>('http://localhost');
export const remote = client.safeCall('u.s');
export const remoteCall = client.call;
export const manifest = toManifest(api);
export const parts = [manifest.topics[0]!.methods[0]!.errors, manifest.topics[0]!.methods[0]!.examples] as const;
export const made = { openapi: toOpenAPI(manifest), changes: diffManifests(manifest, manifest), outcomes: runExamples(discovered) };
export const served = { handler: createHandler(discovered), listener: createListener(discovered), server: serve(discovered) };
export const completers = [completeFiles, completeList, completeOptions].map((complete) => complete);
const optionsOf = <A extends unknown[]>(_: (...given: A) => unknown) => ({}) as A;
export const options = [optionsOf(topic), optionsOf(createApi), optionsOf(wrap), optionsOf(serve), optionsOf(createClient), optionsOf(withUse.throws)] as const;
`;

describe.concurrent.each([5, 7])('TypeScript %i', { timeout: 300_000 }, (version) => {
  test.each([
    ['nodenext', 'nodenext'],
    ['bundler', 'esnext'],
  ])('declares what a library exports, under %s', async (moduleResolution, module) => {
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'es2022',
      strict: true,
      skipLibCheck: true,
      types: ['node'],
    };
    const cwd = installedWith({
      'library.ts': LIBRARY,
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, declaration: true, outDir: 'out' },
        files: ['library.ts'],
      },
      'user.ts': `import { withReturns } from './out/library.js';
        withReturns.callback(({ x }, { context }) => ({ a: context.user + x }));
        // @ts-expect-error the declaration keeps the type of the result
        withReturns.callback(() => ({ a: 1 }));`,
      'user.json': { compilerOptions: { ...compilerOptions, noEmit: true }, files: ['user.ts'] },
    });
    expect(await node([TSC[version]], { cwd })).toMatchObject({ code: 0, stdout: '' });
    expect(await node([TSC[version], '-p', 'user.json'], { cwd })).toMatchObject({
      code: 0,
      stdout: '',
    });
  });
});

/**
 * Follows every type that the entry points mention. A user's declaration must be able to name it,
 * through an entry point or `mcbain/internal/`, or else to spell it out, as it does a private alias.
 */
test('each type that a public signature leads to has a name that a user can import', () => {
  const types = join(PACKAGE, 'dist/types');
  const entries = Object.values(exports).flatMap((paths) =>
    paths.types?.endsWith('/index.d.ts') ? join(PACKAGE, paths.types) : [],
  );
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const target = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map(target);
  const files = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(types));
  const isOpen = ({ fileName }) =>
    Object.values(exports).some(({ types = '' }) => {
      const [start, end] = join(PACKAGE, types).split('*');
      return end === undefined
        ? fileName === start
        : fileName.startsWith(start) && fileName.endsWith(end);
    });
  const named = new Set(files.filter(isOpen).flatMap(exportsOf));
  const exported = new Set(files.flatMap(exportsOf));

  const reached = new Set(entries.flatMap((entry) => exportsOf(program.getSourceFile(entry))));
  function visit(part) {
    // A member like `~api` is for mcbain's own use, but `~types` carries a user's types.
    if (/^~(?!types)/.test(part.name?.text ?? '')) return;
    const name =
      part.typeName ??
      part.qualifier ??
      (ts.isExpressionWithTypeArguments(part) && part.expression);
    const symbol = name && checker.getSymbolAtLocation(name);
    if (symbol && !ts.isHeritageClause(part.parent)) reached.add(target(symbol));
    else if (symbol) for (const base of ownDeclarations(target(symbol))) visit(base);
    ts.forEachChild(part, visit);
  }
  const ownDeclarations = (symbol) =>
    symbol.flags & ts.SymbolFlags.TypeParameter
      ? []
      : (symbol.declarations ?? []).filter((one) => files.includes(one.getSourceFile()));
  for (const symbol of reached) ownDeclarations(symbol).forEach(visit);

  const unnamed = [...reached]
    .filter((symbol) => !named.has(symbol))
    .filter((symbol) => exported.has(symbol) || !(symbol.flags & ts.SymbolFlags.TypeAlias))
    .flatMap((symbol) =>
      ownDeclarations(symbol).map(
        (one) => `${symbol.name} in ${relative(types, one.getSourceFile().fileName)}`,
      ),
    );
  expect([...reached].map(({ name }) => name)).toContain('EmptyContract');
  // Private interfaces: one is only ever indexed, and the other only types a callback's argument.
  expect(
    unnamed.filter((one) => !/^(TypeByName|SoFar) /.test(one)),
    'Export each from its file',
  ).toEqual([]);
});
