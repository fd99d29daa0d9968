import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { ROOT } from '../support/projects.js';

/** What each entry point exports at run time. Add to it; never take from it. */
const RELEASED = {
  mcbain: `BadRequest BadResult DefinitionError McBainError MethodError NotFound RollbackError
    callMethod createApi middleware provide topic wrap wrapMethod`,
  'mcbain/describe': `diffManifests renderHtml renderMan renderMarkdown renderText runExamples
    toManifest toOpenAPI`,
  'mcbain/discover': 'discoverTopics',
  'mcbain/schemas': 'hashFromJson moduleNames path table unixDirname unsafeCode',
  'mcbain/cli': 'parseArgs runCli',
  'mcbain/http': 'createHandler createListener serve',
  'mcbain/client': 'BadRequest McBainError MethodError NotFound TransportError createClient',
  'mcbain/complete': 'completeEnv completeFiles completeList completeModules completeOptions',
  'mcbain/query': 'createQueries',
  'mcbain/nats': 'TransportError createNatsClient serveNats',
  'mcbain/mcp': 'createMcpHandler serveMcp',
  'mcbain/otel': 'openTelemetry',
  'mcbain/endpoint': 'createEndpoint',
};

// Resolved through `exports` in package.json, so this is the build that a user gets.
const { resolve } = createRequire(`${ROOT}/package.json`);

test.each(Object.entries(RELEASED))('%s keeps its functions and classes', async (entry, names) => {
  const exported = await import(resolve(entry));
  expect(names.split(/\s+/).filter((name) => typeof exported[name] !== 'function')).toEqual([]);
});

test('mcbain/locales/fr keeps its catalogue as the default export', async () => {
  const { default: fr } = await import(resolve('mcbain/locales/fr'));
  expect(fr['Parameters failed validation']).toMatch(/paramètres/i);
});

test('a module of mcbain/internal/ can be imported, and has no values', async () => {
  const module = await import(resolve('mcbain/internal/src/core/declare/contract.types.js'));
  expect(Object.keys(module)).toEqual([]);
});

test('the package keeps its command, and exports its package.json', () => {
  const { bin } = JSON.parse(readFileSync(resolve('mcbain/package.json'), 'utf8'));
  expect(readFileSync(`${ROOT}/${bin.mcbain}`, 'utf8')).toMatch(/^#!/);
});
