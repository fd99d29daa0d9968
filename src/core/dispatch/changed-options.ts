import type { CallOptions } from '../declare/call.types.js';

type Change = Pick<CallOptions, 'context' | '~transaction' | '~reverting'> & {
  readonly signal?: undefined;
};

/** Reads the outer options lazily, since some are costly getters, such as a server's `signal`. */
class ChangedOptions implements CallOptions, Record<keyof CallOptions, unknown> {
  readonly context: CallOptions['context'];
  readonly '~transaction': CallOptions['~transaction'];
  readonly '~reverting': CallOptions['~reverting'];
  readonly #outer: CallOptions;
  readonly #hasSignal: boolean;

  constructor(outer: CallOptions, change: Change) {
    this.context = 'context' in change ? change.context : outer.context;
    this['~transaction'] = ('~transaction' in change ? change : outer)['~transaction'];
    this['~reverting'] = change['~reverting'] ?? outer['~reverting'];
    this.#outer = outer;
    this.#hasSignal = !('signal' in change);
  }

  get signal(): CallOptions['signal'] {
    return this.#hasSignal ? this.#outer.signal : undefined;
  }

  get headers(): CallOptions['headers'] {
    return this.#outer.headers;
  }

  get response(): CallOptions['response'] {
    return this.#outer.response;
  }

  get dryRun(): CallOptions['dryRun'] {
    return this.#outer.dryRun;
  }

  get log(): CallOptions['log'] {
    return this.#outer.log;
  }

  get progress(): CallOptions['progress'] {
    return this.#outer.progress;
  }

  get setExitCode(): CallOptions['setExitCode'] {
    return this.#outer.setExitCode;
  }

  get '~witness'(): CallOptions['~witness'] {
    return this.#outer['~witness'];
  }

  get '~journal'(): CallOptions['~journal'] {
    return this.#outer['~journal'];
  }
}

/** Overrides some options of a call, for what runs inside it. */
export function withOptions(options: CallOptions | undefined, change: Change): CallOptions {
  return options ? new ChangedOptions(options, change) : change;
}
