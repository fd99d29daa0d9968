/** Sends a result as raw bytes. */

import type { DownloadInfo } from '../../../endpoint/output/download.js';
import { BYTES_KIND, BYTES_TYPE } from '../../../endpoint/wire-format.js';
import type { Reply } from '../exchange.types.js';

/** Raw bytes have no room for an error, so only a dropped connection can tell that they are not whole. */
export class BrokenDownload extends Error {}

const percentEncode = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** RFC 6266: a plain name for old clients, and the exact one if that differs. Neither can break out of the header. */
function attachmentNamed(name: string): string {
  const plain = name.replace(/[^ -~]|["%/;\\]/gu, '_');
  const exact = plain === name ? '' : `; filename*=UTF-8''${percentEncode(name)}`;
  return `attachment; filename="${plain}"${exact}`;
}

export function downloadHeaders({ kind, type, name, size }: DownloadInfo): Reply['headers'] {
  return {
    'content-type': type || BYTES_TYPE,
    'x-content-type-options': 'nosniff',
    [BYTES_KIND]: kind,
    ...(size === undefined ? { 'x-accel-buffering': 'no' } : { 'content-length': size }),
    ...(name !== undefined && { 'content-disposition': attachmentNamed(name) }),
    // Blocks stored XSS: a page or an SVG image that a user uploaded runs no script as this origin.
    ...(/html|xml|xsl|multipart/.test(type) && { 'content-security-policy': 'sandbox' }),
  };
}
