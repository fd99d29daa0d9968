import { DefinitionError } from 'mcbain';
import {
  renderHtml,
  renderMan,
  renderMarkdown,
  renderText,
  toManifest,
  toOpenAPI,
} from 'mcbain/describe';
import { createHandler, serve } from 'mcbain/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import fileTool from '../../examples/file-tool/index.js';
import { catalogueOf } from '../../src/describe/catalogue.js';
import { localEndpoint } from '../../src/endpoint/local.js';
import { readManifest } from '../../src/manifest/read-manifest.js';
import { translateTexts } from '../../src/manifest/texts.js';
import { Translator } from '../../src/text/language/translator.js';
import { cli, mcbainInProcess } from '../support/cli.js';
import { projectWith } from '../support/projects.js';
import api, { calcWith, TRANSLATIONS } from '../support/translated-api.js';

const manifest = toManifest(api);
const FRENCH = { env: { LANG: 'fr_FR.UTF-8' } };
const TOO_LARGE =
  'ERROR 400: Les paramètres ne sont pas valides\n  --one : doit valoir au plus 9\n';

describe('a program', () => {
  test.each([
    [{ LANG: 'fr_FR.UTF-8' }, 'Les'],
    [{ LANG: 'fr_BE@euro' }, 'Les'],
    [{ LANG: 'de_DE', LC_MESSAGES: 'fr' }, 'Les'],
    [{ LC_MESSAGES: 'fr', LC_ALL: 'de' }, 'Ungültige'],
    [{ LC_ALL: '', LANG: 'fr' }, 'Les'],
    [{ LANGUAGE: 'es:fr:de', LC_ALL: 'de' }, 'Les'],
    [{ LANGUAGE: 'fr' }, 'Les'],
    [{ LANGUAGE: 'en_GB:fr' }, 'Parameters'],
    [{ LANGUAGE: 'fr', LC_ALL: 'C' }, 'Parameters'],
    [{ LANG: 'constructor' }, 'Parameters'],
    [{}, 'Parameters'],
  ])('under %o starts an error with %s', async (env, word) => {
    const { stderr, code } = await cli(api, ['math', 'add'], { env });
    expect([code, stderr.split(' ')[2]]).toEqual([100, word]);
  });

  test('takes --lang before the environment, anywhere on the line', async () => {
    const run = (...words) => cli(api, words, { env: { LANGUAGE: 'de' } });
    expect((await run('--lang', 'fr', 'math', 'add', '--one', '10')).stderr).toBe(TOO_LARGE);
    expect((await run('math', 'add', '--one', '10', '--lang=FR')).stderr).toBe(TOO_LARGE);
    expect((await run('math', 'add', '--lang', 'en')).stderr).toContain('is required');
  });

  test('leaves --lang to a parameter or an option of its own', async () => {
    const greet = ['--lang', 'de', '--name', 'a'];
    expect((await cli(api, ['math', 'greet', ...greet])).stdout).toBe('de\n');
    expect((await cli(api, greet, { defaultSubcommand: 'math.greet' })).stdout).toBe('de\n');
    const commonOptions = { lang: { value: 'code' } };
    const { stderr } = await cli(api, ['math', 'add', '--lang', 'fr'], { commonOptions });
    expect(stderr).toContain('is required');
  });

  test('without translations has no --lang, and ignores the locale', async () => {
    const plain = calcWith(undefined);
    const { stdout } = await cli(plain, ['--help'], FRENCH);
    expect(stdout).toMatch(/^Usage:/);
    expect(stdout).not.toContain('--lang');
    expect(toManifest(plain)).not.toHaveProperty('translations');
  });

  test('has its help and its man page translated, with English for what is missing', async () => {
    const { stdout } = await cli(api, ['math', 'add', '--help', '--lang', 'fr_CA']);
    expect(stdout).toMatch(/^Utilisation : prog math add --one <entier> \[options\]\n\nAdditionne/);
    expect(stdout).toMatch(
      /Termes :\n +--one <entier> +Le tout premier. \(obligatoire, entier, au plus 9\)/,
    );
    expect(stdout).toContain('Exemple : Une petite somme.');
    expect(stdout).toContain('Affiche cette aide.');
    expect((await cli(api, ['math', '--help'], FRENCH)).stdout).toMatch(/Does sums\..*Sommes :/s);
    expect((await cli(api, ['--man'], FRENCH)).stdout).toContain('.SH "CODE DE RETOUR"');
  });

  test('translates the summaries that runCli is given', async () => {
    const subcommands = { plus: { method: 'math.add', summary: 'A small sum.' } };
    const { stdout } = await cli(api, ['--subcommands'], { ...FRENCH, subcommands });
    expect(stdout).toMatch(/plus +Une petite somme/);
  });

  test('writes its completion script with translated summaries', async () => {
    const { stdout } = await cli(api, ['completion', 'fish'], FRENCH);
    expect(stdout).toContain('Additionne deux entiers.');
    expect(stdout).toContain('Affiche cette aide.');
  });

  test.each([
    ['math ad', 'La rubrique math ne fournit aucune méthode nommée ad. Vouliez-vous dire add ?'],
    ['math add --onee 1', 'Option inconnue : --onee. Vouliez-vous dire --one ?'],
    ['math add --one', '--one attend une valeur.'],
    ['math add --one 1 {word}', 'Argument inattendu : {word}.'],
    ['math add --one 1 required', 'Argument inattendu : required.'],
    ['math add --one-json {', 'du JSON valide à la position 1 (ligne 1, colonne 2) : une clé'],
    ['math greet --name $&{name}', 'Personne ne s’appelle $&{name} ici.'],
    ['math greet --name a --token hunter2', 'Personne ne s’appelle *** ici.'],
    ['math greet --name x', '--name : must be easy to read'],
    ['math', 'Indiquez une sous-commande de prog math :\n  add    Additionne'],
  ])('answers %s with %s', async (line, message) => {
    expect((await cli(api, line.split(' '), FRENCH)).stderr).toContain(message);
  });

  test('keeps codes, rules and rejects under --json', async () => {
    const { stdout } = await cli(api, ['math', 'add', '--json'], FRENCH);
    expect(JSON.parse(stdout)[3]).toEqual({
      code: 'BadRequest',
      rejects: { one: ['required(1)'] },
      issues: [{ path: ['one'], rule: 'required(1)', message: 'est obligatoire' }],
    });
  });

  test('gets the translations of a remote API', async () => {
    const server = await serve(api, { port: 0 });
    onTestFinished(() => server.close());
    expect((await cli(server.url, ['math', 'add', '--one', '10'], FRENCH)).stderr).toBe(TOO_LARGE);
    expect((await cli(server.url, ['--help', '--lang', 'fr'])).stdout).toContain('Additionne');
  });
});

describe('over HTTP', () => {
  const ask = (path, language, { served = api, body = undefined } = {}) =>
    createHandler(served, { jsonRpc: true, mcp: true, cors: ['*'] })(
      new Request(`http://localhost${path}`, {
        headers: {
          'accept-language': language,
          ...(body && {
            'content-type': 'application/json',
            accept: 'application/json, text/event-stream',
          }),
        },
        ...(body && { method: 'POST', body: JSON.stringify(body) }),
      }),
    );

  test.each([
    ['fr', 'fr', 'Les'],
    ['fr-CA', 'fr-CA', 'Les'],
    ['fr-CH, de', 'fr', 'Les'],
    ['fr;q=0.5, de ; Q=0.8', 'de', 'Ungültige'],
    ['es, de;q=0.1', 'de', 'Ungültige'],
    ['en-US,en;q=0.9,fr;q=0.8', 'en', 'Parameters'],
    ['fr;q=0', 'en', 'Parameters'],
    ['*', 'en', 'Parameters'],
    [';;,=,fr;q=x', 'en', 'Parameters'],
  ])('Accept-Language: %s gets %s', async (header, language, word) => {
    const response = await ask('/math/add', header);
    const { detail, rejects } = await response.json();
    expect([response.headers.get('content-language'), detail.split(' ')[0]]).toEqual([
      language,
      word,
    ]);
    expect(response.headers.get('vary')).toBe('accept-language, origin');
    expect(rejects).toEqual({ one: ['required(1)'] });
  });

  test('a refusal before the call is translated', async () => {
    const { detail } = await (await ask('/math/greet', 'fr')).json();
    expect(detail).toBe('Ce chemin n’accepte que POST');
  });

  test.each(['/', '/openapi.json'])('%s is made for each language', async (path) => {
    const handler = createHandler(api);
    for (const [language, text] of [
      ['fr', 'Additionne'],
      ['en', 'Adds two'],
      ['fr', 'Additionne'],
    ]) {
      const headers = { 'accept-language': language };
      const response = await handler(new Request(`http://localhost${path}`, { headers }));
      expect(await response.text()).toContain(text);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-language': language,
        vary: 'accept-language',
      });
    }
  });

  test.each([
    ['/rpc.json', 'math.add', {}],
    ['/mcp', 'tools/call', { name: 'math_add', arguments: {} }],
  ])('%s follows the header too', async (path, method, params) => {
    const response = await ask(path, 'fr', { body: { jsonrpc: '2.0', id: 1, method, params } });
    expect(await response.text()).toContain('est obligatoire');
  });

  test('an API without translations sends neither header', async () => {
    for (const path of ['/math/add', '/']) {
      const { headers } = await ask(path, 'fr', { served: calcWith(undefined) });
      expect([headers.get('content-language'), headers.get('vary')]).toEqual([null, 'origin']);
    }
  });
});

describe('a manual', () => {
  test.each([
    [renderText, 'Paramètres :'],
    [renderMarkdown, '**Paramètres :**'],
    [renderMan, '.SH NOM'],
    [renderHtml, '<html lang="fr">'],
    [(...given) => JSON.stringify(toOpenAPI(...given)), 'Toute autre erreur.'],
  ])('in format %# is in the language asked for, and in English afterwards', (render, heading) => {
    const french = render(manifest, { lang: 'fr', target: 'Math' });
    for (const text of [heading, 'Additionne deux entiers.', 'Le premier.'])
      expect(french).toContain(text);
    expect(french).not.toContain('Adds two');
    expect(render(manifest, { target: 'Math' })).toContain('Adds two');
  });

  test('shows a translation as text', () => {
    const hostile = toManifest(
      calcWith({ fr: { Search: '"><b>', Call: '</script><b>', Parameters: '<b>' } }),
    );
    expect(renderHtml(hostile, { lang: 'fr' })).not.toMatch(/<b>(?!GET|POST)/);
    expect(renderMarkdown(hostile, { lang: 'fr' })).not.toContain('<b>');
  });

  test('keeps data that looks like a description', () => {
    const data = { description: 'a' };
    const schema = { ...data, default: data, examples: [data], properties: { default: data } };
    expect(translateTexts(schema, new Translator('fr', [{ a: 'b' }]))).toEqual({
      ...schema,
      description: 'b',
      properties: { default: { description: 'b' } },
    });
  });

  test('comes from a saved manifest, by --lang or the locale', async () => {
    const cwd = projectWith({ 'calc.json': JSON.stringify(manifest) });
    const show = async (words, env = {}) =>
      (await mcbainInProcess(['describe', '--api', 'calc.json', ...words], { cwd, env })).stdout;
    expect(await show(['--lang', 'fr'])).toContain('Rubriques :');
    expect(await show(['--search', 'additionne'], FRENCH.env)).toBe(
      'math.add  Additionne deux entiers.\n',
    );
    expect(JSON.parse(await show(['--format', 'json'], FRENCH.env))).toEqual(manifest);
    expect(JSON.parse(await show(['--format', 'catalogue'], FRENCH.env))).toMatchObject({
      'Does sums.': '',
      'Adds two integers.\n\nBoth must be small.': '',
      'must be easy to read': '',
      'Nobody is called {name} here.': '',
      Usage: '',
    });
  });
});

describe('a catalogue', () => {
  test('that describe lists can be given back as it is', () => {
    const listed = catalogueOf(manifest, { lang: 'fr' });
    expect(listed).toMatchObject({ ...TRANSLATIONS.fr, 'Does sums.': '' });
    const again = toManifest(calcWith({ fr: listed }));
    expect(renderMarkdown(again, { lang: 'fr' })).toBe(renderMarkdown(manifest, { lang: 'fr' }));
  });

  test('of the file tool is complete', () => {
    const listed = catalogueOf(toManifest(fileTool), { lang: 'fr' });
    expect(Object.keys(listed).filter((key) => listed[key] === '')).toEqual([]);
  });

  test('tells nothing of a method that is not on offer', () => {
    const { translations } = localEndpoint(api, {
      transport: 'nats',
      only: ['math.add'],
    }).manifest();
    expect(Object.keys(translations.fr)).toContain('The first.');
    expect(Object.keys(translations.fr)).not.toContain('Greets someone.');
  });

  test.each([
    ['fr', 'must hold a catalogue for each language'],
    [{ 'fr\r\nx: y': {} }, 'is not a language tag'],
    [{ pt_BR: {}, 'pt-br': {} }, 'has pt-br twice'],
    [{ fr: ['a'] }, 'translations.fr must be an object'],
    [{ fr: { a: 1 } }, 'the text for "a" must be a string'],
    [{ fr: { 'No {name}': 'Pas de {nom}' } }, 'has {nom}, which the English text lacks'],
    [{ fr: { 'No {name}': 'Non' } }, 'lacks {name}'],
  ])('%j is refused, in a manifest too', (translations, message) => {
    expect(() => calcWith(translations)).toThrow(DefinitionError);
    expect(() => calcWith(translations)).toThrow(message);
    expect(() => readManifest({ ...manifest, translations }, 'It')).toThrow(
      'translations is missing or wrong',
    );
  });
});
