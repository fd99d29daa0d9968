/** Turns a published event into the text that subscribers read. */
import { Buffer } from 'node:buffer';
import { BadResult, callMethod, DefinitionError, provide, type Spec } from '../index.js';
import { type Packing, pack } from '../policies/idempotency/packing.js';

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

const PACKING: Packing = {
  isCanonical: false,
  bytes: base64,
  blob: async (blob) => base64(await blob.bytes()),
};

/** Reads the event before it returns, unless its spec is asynchronous. */
export type Encoder = (event: unknown) => Promise<string>;

/** An event is checked as a result is: unknown keys are removed, and a bad one is the API's fault. */
function validatorOf(name: string, spec: Spec): (event: unknown) => unknown {
  try {
    const method = provide('event')
      .context<{ event: unknown }>()
      .returns(spec as 'any') // the bus has the types
      .callback((_, { context }) => context.event);
    return (event) => callMethod(method, {}, { context: { event } });
  } catch (cause) {
    if (!(cause instanceof DefinitionError)) throw cause;
    throw new DefinitionError(`createBus(): the event ${name} has a bad spec. ${cause.message}`);
  }
}

export function encoderOf(name: string, spec: Spec): Encoder {
  const validate = validatorOf(name, spec);
  return async (event) => {
    try {
      const checked = validate(event);
      const valid: unknown = checked instanceof Promise ? await checked : checked;
      // To a subscriber in the same process, it would look like a position.
      if (valid === undefined) throw new TypeError('it is undefined');
      return await pack(valid, PACKING);
    } catch (cause) {
      const reason =
        cause instanceof BadResult
          ? cause.issues
              .map(({ path, message }) => `${path.join('.') || 'it'} ${message}`)
              .join('; ')
          : Error.isError(cause) && cause.message;
      throw new TypeError(`The event ${name} cannot be published: ${reason || cause}`, { cause });
    }
  };
}
