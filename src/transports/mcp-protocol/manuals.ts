/** Each topic's manual, as a resource. */
import type { Resource } from '@modelcontextprotocol/server';
import { renderMarkdown } from '../../describe/manual/markdown.js';
import { narrow, topicPaths } from '../../manifest/lookup.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import { summaryOf } from '../../text/summary.js';

export const MANUAL_TYPE = 'text/markdown';

export interface ManualResource {
  readonly definition: Resource;
  read(): string;
}

export function manualsOf(manifest: Manifest): ManualResource[] {
  return topicPaths(manifest).map((topics) => {
    const { fullName = '', description } = topics.at(-1) ?? {};
    const path = [manifest.name, ...topics.map(({ name }) => name)].map(encodeURIComponent);
    return {
      definition: {
        uri: `mcbain://manual/${path.join('/')}`,
        name: fullName,
        description: `The manual of ${fullName}. ${summaryOf(description)}`.trim(),
        mimeType: MANUAL_TYPE,
      },
      read: () => renderMarkdown(narrow(manifest, { topics })),
    };
  });
}
