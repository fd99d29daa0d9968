import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { provide, topic } from 'mcbain';
import { path, table } from 'mcbain/schemas';
import * as v from 'valibot';
import { move, renameAll } from './rename.js';

const folder = v.optional(path({ isDir: true }), '.');
const files = v.pipe(v.array(path({ isFile: true })), v.nonEmpty());

const list = provide('list')
  .description('Lists the files in a folder.')
  .param('folder', folder, { position: 0 })
  .param('sortBy', { one_of: ['name', 'size'], default: 'name' }, { aliases: ['s'] })
  .param('since', { date: true }, { description: 'Only files changed after this.' })
  .param(
    'all',
    { boolean: true, default: false },
    { aliases: ['a'], description: 'Hidden files too.' },
  )
  .returns(
    table({
      fields: {
        name: 'string',
        size: { spec: 'integer', description: 'In bytes.' },
        changed: 'date',
      },
    }),
  )
  .readonly()
  .callback(async ({ folder, sortBy, since = new Date(0), all }) => {
    const rows = [];
    for (const name of (await readdir(folder)).sort()) {
      const stats = await stat(join(folder, name));
      if (!stats.isFile() || stats.mtime < since || (name.startsWith('.') && !all)) continue;
      rows.push({ name, size: stats.size, changed: stats.mtime });
    }
    return sortBy === 'size' ? rows.sort((left, right) => right.size - left.size) : rows;
  });

const find = provide('find')
  .description('Prints each path under a folder whose name holds some text.')
  .param('text', 'string', { position: 0, complete: async () => (await readdir('.')).map(extname) })
  .param('folder', folder, { position: 1 })
  .returns('string')
  .readonly()
  .callback(async function* ({ text, folder }, call) {
    const folders = [folder];
    call.setExitCode(1); // as grep does, until something is found
    for (const current of folders) {
      call.log.debug(`reading ${current}`);
      for (const entry of await readdir(current, { withFileTypes: true })) {
        if (entry.isDirectory()) folders.push(join(current, entry.name));
        if (!entry.name.includes(text)) continue;
        call.setExitCode(0);
        yield join(current, entry.name);
      }
    }
  });

const hash = provide('hash')
  .description('Prints the checksum of each file.')
  .param('files', files, { position: 0, greedy: true })
  .param('algorithm', { one_of: ['md5', 'sha1', 'sha256'], default: 'sha256' })
  .returns(table({ fields: { checksum: 'string', file: 'string' } }))
  .readonly()
  .callback(async ({ files, algorithm }, { progress, signal }) => {
    const rows = [];
    for (const file of files) {
      const sum = createHash(algorithm);
      for await (const chunk of createReadStream(file, { signal })) sum.update(chunk);
      rows.push({ checksum: sum.digest('hex'), file });
      progress({ done: rows.length, total: files.length, message: file });
    }
    return rows;
  });

export default topic({
  description: 'Works on files.',
  methods: [list, find, hash, renameAll, move],
});
