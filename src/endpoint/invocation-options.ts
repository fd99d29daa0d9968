import type { CallOptions } from '../core/declare/call.types.js';
import type { CallRecord } from './call-record.js';
import type { Invocation } from './endpoint.types.js';

/** The options that the method runs with. A remote backend also reads its `invocation`. */
export class InvocationOptions implements CallOptions {
  readonly invocation: Invocation<unknown>;
  readonly context: object | undefined;
  readonly dryRun: CallOptions['dryRun'];
  readonly '~witness': CallRecord;
  readonly '~journal': CallOptions['~journal'];
  readonly '~reverting': CallOptions['~reverting'];

  constructor(invocation: Invocation<unknown>, context: object | undefined, record: CallRecord) {
    this.invocation = invocation;
    this.context = context;
    this.dryRun = invocation.dryRun;
    this['~witness'] = record;
    this['~journal'] = invocation['~journal'];
    this['~reverting'] = invocation['~reverting'];
  }

  get signal(): AbortSignal | undefined {
    return this.invocation.signal;
  }

  get headers(): CallOptions['headers'] {
    return this.invocation.headers;
  }

  get response(): CallOptions['response'] {
    return this.invocation.response;
  }

  get log(): CallOptions['log'] {
    return this['~witness'].redactLog(this.invocation.log);
  }

  get progress(): CallOptions['progress'] {
    return (progress) => this.invocation.progress?.(this['~witness'].redactProgress(progress));
  }

  get setExitCode(): CallOptions['setExitCode'] {
    return (code) => this.invocation.setExitCode?.(code);
  }
}
