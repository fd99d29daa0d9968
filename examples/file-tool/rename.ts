import { lstatSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { provide } from 'mcbain';
import { path, table } from 'mcbain/schemas';
import * as v from 'valibot';

const isThere = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;

/** It is its own undo step, so it must be safe to run when the move that it reverses never happened. */
export const move = provide('move')
  .description('Moves a file, if it is there.')
  .param('from', path(), { position: 0 })
  .param('to', path(), { position: 1 })
  .throws('Taken', { status: 409, description: 'A new name is taken.', data: 'string' })
  .dryRun()
  .undoable()
  .callback(async ({ from, to }, call): Promise<void> => {
    if (!isThere(from)) return call.log.warn(`${from} is not there, so it was not moved`);
    if (isThere(to)) return call.fail('Taken', to);
    await call.onUndo('files.move', { from: to, to: from });
    if (!call.dryRun) await rename(from, to);
  });

export const renameAll = provide('rename')
  .description('Replaces some text in the names of files.')
  .param('old', { min_length: 1, required: true }, { position: 0 })
  .param('new', { matches: /^[^/]*$/, required: true }, { position: 1 })
  .param('files', v.pipe(v.array(path({ isFile: true })), v.nonEmpty()), {
    position: 2,
    greedy: true,
  })
  .returns(table({ fields: { from: 'string', to: 'string' } }))
  .dryRun()
  .undoable()
  .example({ params: { old: '.jpeg', new: '.jpg', files: ['a.jpeg', 'b.jpeg'] }, test: false })
  .callback(async (params, { call }) => {
    const moves = params.files
      .map((from) => ({
        from,
        to: join(dirname(from), basename(from).split(params.old).join(params.new)),
      }))
      .filter(({ from, to }) => basename(from) !== basename(to));
    for (const one of moves) await call(move, one);
    return moves;
  });
