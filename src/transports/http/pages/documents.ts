/** What a server says about its API. Each document is made when it is first asked for. */

import { JSON_TYPE } from '../../../endpoint/wire-format.js';
import type { Manifest, TopicManifest } from '../../../manifest/manifest.types.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { addLanguage, languageOf } from '../request/language.js';

type Document = (exchange: Exchange) => Promise<Reply>;

const JSON_HEADERS = { 'content-type': JSON_TYPE };
/** The policy blocks clickjacking. */
const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "frame-ancestors 'none'",
};

/** With `translations`, it is made once for each of those languages. */
function documentOf(
  headers: Reply['headers'],
  make: (lang: string) => string | Promise<string>,
  translations?: Manifest['translations'],
): Document {
  const bodies = new Map<string, string | Promise<string>>();
  return async (exchange) => {
    const language = languageOf(exchange, translations);
    const body = bodies.get(language) ?? make(language);
    bodies.set(language, body);
    const reply = { status: 200, headers: { ...headers }, body: await body };
    if (translations) addLanguage(reply, language);
    return reply;
  };
}

/**
 * The address of the API, relative to its OpenAPI document, since a proxy or a framework may have
 * mounted it anywhere. A path is appended to it, so it ends without a slash wherever it can.
 */
function serverUrl(basePath: string): string {
  return basePath ? `..${basePath.slice(basePath.lastIndexOf('/'))}` : '.';
}

/** An internal method that a server offers is like any other to its readers. Only the manifest keeps the mark, for a bridge. */
function unmarked<TPart extends Manifest | TopicManifest>(part: TPart): TPart {
  const methods = 'methods' in part && {
    methods: part.methods.map(({ internal, ...method }) => method),
  };
  return { ...part, ...methods, topics: part.topics.map(unmarked) };
}

export function documentsOf(
  manifest: Manifest,
  basePath = '',
  defaultAddresses = true,
): Map<string, Document> {
  const command = defaultAddresses && 'mcbain call URL'; // which calls by name
  const page = async (lang: string): Promise<string> =>
    (await import('../../../describe/manual/html/page.js')).renderHtml(unmarked(manifest), {
      lang,
      command,
    });
  const openApi = async (lang: string): Promise<string> => {
    const { toOpenAPI } = await import('../../../describe/openapi/to-openapi.js');
    const options = { url: serverUrl(basePath), lang, command, defaultAddresses };
    return JSON.stringify(toOpenAPI(unmarked(manifest), options));
  };
  return new Map([
    ['/', documentOf(PAGE_HEADERS, page, manifest.translations)],
    ['/manifest.json', documentOf(JSON_HEADERS, () => JSON.stringify(manifest))],
    ['/openapi.json', documentOf(JSON_HEADERS, openApi, manifest.translations)],
  ]);
}
