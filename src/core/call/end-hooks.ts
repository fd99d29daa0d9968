import type { EndHook } from '../declare/middleware.types.js';
import type { Ending, Failed } from '../errors/ending.js';
import type { CallScope } from './scope.js';

/** A hook commits unless it gets an error, so a failure always has one, even after `throw undefined`. */
const errorOf = ({ error }: Failed): unknown => error || new Error(`The call threw ${error}`);

/** The functions that the middleware of one call has given to `call.onEnd`. */
export class EndHooks {
  readonly #hooks: { readonly hook: EndHook; readonly scope: CallScope }[] = [];

  add(hook: EndHook, scope: CallScope, isLast: boolean): void {
    if (isLast) this.#hooks.unshift({ hook, scope });
    else this.#hooks.push({ hook, scope });
  }

  /**
   * Runs the hooks that are due, last first, and resolves to the ending that they leave. A hook
   * inside a `next()` that failed gets that error, even if outer middleware has recovered from it.
   */
  async run(given: Ending, isDue: (scope: CallScope) => unknown): Promise<Ending> {
    let ending = given;
    for (;;) {
      const at = this.#hooks.findLastIndex(({ scope }) => isDue(scope));
      const [due] = at < 0 ? [] : this.#hooks.splice(at, 1);
      if (!due) return ending;
      const { hook, scope } = due;
      const failed = ending ?? scope.find(({ failure }) => failure)?.failure;
      try {
        await hook({ error: failed && errorOf(failed) });
      } catch (error) {
        // The first error is the one that the caller hears of.
        if (!scope.state.isOver && (!failed || failed.isLeft)) ending = { error };
        else if (error !== failed?.error)
          scope.state.report(`A function given to onEnd in ${scope.state.method} failed`, error);
      }
    }
  }
}
