import { exitCodeOf, reportFailure } from './terminal/failure.js';
import type { Io } from './terminal/io.js';

/** Calls the hook once after a run: when it ends, when it throws, or when the process is made to exit. */
export async function withAfterRun(
  run: () => Promise<number>,
  afterRun: (exitCode: number) => unknown,
  io: Io,
): Promise<number> {
  /** Resolves to the exit code. A failure of the hook does not hide that of the run. */
  async function finish(code: number): Promise<number> {
    process.off('exit', finish);
    try {
      await afterRun(code);
      return code;
    } catch (error) {
      const failed = await reportFailure(error, io);
      return code || failed;
    }
  }

  process.on('exit', finish);
  let code: number;
  try {
    code = await run();
  } catch (error) {
    await finish(exitCodeOf(500));
    throw error;
  }
  return finish(code);
}
