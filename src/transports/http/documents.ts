/** What a server says about its API. Each document is made when it is first asked for. */

import { toOpenAPI } from '../../describe/openapi/to-openapi.js';
import { JSON_TYPE } from '../../endpoint/wire-format.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import type { Reply } from './exchange.types.js';

type Document = () => Promise<Reply>;

const JSON_HEADERS = { 'content-type': JSON_TYPE };
/** The policy blocks clickjacking. */
const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "frame-ancestors 'none'",
};

const REMOTE = { command: 'mcbain call URL' };

function documentOf(headers: Reply['headers'], make: () => string | Promise<string>): Document {
  let body: string | Promise<string> | undefined;
  return async () => {
    body ??= make();
    return { status: 200, headers: { ...headers }, body: await body };
  };
}

export function documentsOf(manifest: Manifest): Map<string, Document> {
  const page = async (): Promise<string> =>
    (await import('../../describe/manual/html/page.js')).renderHtml(manifest, REMOTE);
  return new Map([
    ['/', documentOf(PAGE_HEADERS, page)],
    ['/manifest.json', documentOf(JSON_HEADERS, () => JSON.stringify(manifest))],
    // Only the address of the document itself tells where a proxy or a framework has mounted the API.
    [
      '/openapi.json',
      documentOf(JSON_HEADERS, () => JSON.stringify(toOpenAPI(manifest, { url: '.', ...REMOTE }))),
    ],
  ]);
}
