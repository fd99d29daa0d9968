import { McBainError } from '../../../src/core/errors/errors.js';
import { DefinitionError } from '../../../src/core/errors/faults.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import type { Journal, Step } from '../../../src/core/undo/undo.types.js';
import type { Endpoint } from '../../../src/endpoint/endpoint.types.js';
import { textsIn } from '../../../src/endpoint/secrets/find-secrets.js';
import type { Secrets } from '../../../src/endpoint/secrets/secrets.js';
import type { JsonSchema } from '../../../src/manifest/manifest.types.js';
import { paramsSchema } from '../../../src/manifest/params-schema.js';
import type { Claim } from './claim.js';
import type { Placed } from './format.js';

/** A secret this long is not part of another text by chance. */
const TELLING_LENGTH = 8;

/** Writes a call's steps to a transaction, which is taken when the first of them comes. */
export class FileJournal implements Journal {
  claim: Claim | undefined;
  readonly #open: () => Claim;
  readonly #endpoint: Endpoint;
  readonly #secrets: Secrets | undefined;
  readonly #schemas = new Map<string, JsonSchema>();
  readonly #placed = new Map<Step, Placed>();

  /** `secrets` are those that the command was given. */
  constructor(open: () => Claim, endpoint: Endpoint, secrets?: Secrets) {
    this.#open = open;
    this.#endpoint = endpoint;
    this.#secrets = secrets;
  }

  get hasSteps(): boolean {
    return this.#placed.size > 0;
  }

  #holdsSecret({ method, params }: Step): boolean {
    const schema = this.#schemas.get(method) ?? paramsSchema(this.#endpoint.method(method));
    this.#schemas.set(method, schema);
    const isCopy = (text: string): boolean =>
      [...(this.#secrets?.texts ?? [])].some((secret) =>
        secret.length < TELLING_LENGTH ? text === secret : text.includes(secret),
      );
    const { secret, reshaped, plain } = textsIn(params, schema);
    return secret.length > 0 || [...reshaped, ...plain].some(isCopy);
  }

  record(step: Step): void {
    const refusal = (why: string): Error =>
      new DefinitionError(`The undo step ${step.method} cannot be stored: ${why}.`);
    if (this.#holdsSecret(step)) throw refusal('it holds a secret. Pass that in the context');
    this.claim ??= this.#open();
    try {
      this.#placed.set(step, this.claim.add({ ...step, cwd: process.cwd() }));
    } catch (error) {
      throw error instanceof McBainError ? error : refusal(messageOf(error));
    }
  }

  forget(step: Step): void {
    const placed = this.#placed.get(step);
    if (placed) this.claim?.strike(placed);
    this.#placed.delete(step);
  }
}
