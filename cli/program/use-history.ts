import { UNDO } from '../../src/argv/common-options.js';
import { BadRequest } from '../../src/core/errors/errors.js';
import { isHash } from '../../src/core/values/type-guards.js';
import type { Player } from './history/replay.js';
import type { Undoer } from './history/undoer.js';
import type { CommandLine } from './input/command-line.js';
import { readConfig } from './input/config/apply.js';
import { readEnvironment } from './input/gather.js';
import type { Session } from './session.js';

/** Which of `--undo`, `--redo`, `--history` and `--clear-history` was given, if any. */
export function historyAction({ program }: Session, line: CommandLine): string | undefined {
  const [action, other] = Object.keys(UNDO).filter((key) => line.settings.flag(key));
  const isAlone =
    !other && line.named === program.root && line.positionals.length + line.layer.labels.size === 0;
  if (action && !isAlone)
    throw new BadRequest(`--${action} goes alone, without a subcommand or arguments.`);
  return action;
}

export async function useHistory(
  session: Session,
  line: CommandLine,
  undoer: Undoer,
  action: string,
): Promise<void> {
  const { program, io, interruption } = session;
  session.pendingMethod = undefined;
  readEnvironment(program, line, io);
  readConfig(program, line, io);
  const isDryRun = line.settings.flag('dry-run');
  if (action !== 'undo' && action !== 'redo') {
    if (action === 'clear-history' && !isDryRun) undoer.clear();
    const rows = action === 'history' ? undoer.list() : undefined;
    session.warnOfUnfinished();
    return session.print(rows);
  }
  if (isDryRun) return session.print(undoer.preview(action));
  const player: Player = {
    endpoint: program.endpoint,
    options: { ...(await session.callOptions()), signal: interruption.signal },
    contextFor: ({ method, params }) =>
      program.options.context?.(session.callOf(method, isHash(params) ? params : {})),
  };
  interruption.mustWait = () => true;
  const said = await interruption.during(
    () => undoer.replay(action, player, interruption.signal),
    true,
  );
  session.warnOfUnfinished();
  return session.print(session.translate(String(said)));
}
