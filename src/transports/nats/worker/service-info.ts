/** Answers `$SRV.PING`, `$SRV.INFO` and `$SRV.STATS`, as the NATS service API specifies. */

import type { Msg } from '@nats-io/transport-node';
import type { CallEvent, Observer } from '../../../core/observe/observer.types.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import type { Link } from '../link.js';
import type { Subjects } from '../protocol.js';

interface Counts {
  readonly name: string;
  readonly subject: string;
  requests: number;
  errors: number;
  ms: number;
  /** The status, since a message may hold what a caller sent. */
  lastError: string;
}

const SEMVER = /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/;

/** The specification allows only these characters in a name. */
const toServiceName = (name: string): string => name.replace(/[^\w-]/g, '_');

const countsOf = (name: string, subject: string): Counts => ({
  name: toServiceName(name),
  subject,
  requests: 0,
  errors: 0,
  ms: 0,
  lastError: '',
});

export class ServiceInfo implements Observer {
  readonly #subjects: Subjects;
  readonly #started = new Date().toISOString();
  readonly #byMethod = new Map<string, Counts>();
  /** Stands for all the methods where their names are hidden, or are too many for one message. */
  readonly #total: Counts;

  constructor(subjects: Subjects) {
    this.#subjects = subjects;
    this.#total = countsOf('calls', `${subjects.root}.>`);
  }

  end({ method, status, ms }: CallEvent): void {
    for (const counts of [this.#total, this.#byMethod.get(method)]) {
      if (!counts) continue;
      counts.requests++;
      counts.ms += ms;
      if (status < 400) continue;
      counts.errors++;
      counts.lastError = String(status);
    }
  }

  /** `manifest` has the methods that this worker serves. */
  listen(
    link: Link,
    id: string,
    manifest: Manifest,
    showsNames: boolean,
    onError: (error: unknown) => void,
  ): void {
    const name = toServiceName(manifest.name);
    const version = SEMVER.test(manifest.version ?? '') ? manifest.version : '0.0.0';
    const description = (showsNames && manifest.description?.split('\n')[0]) || '';
    for (const { fullName } of showsNames ? allMethods(manifest) : [])
      this.#byMethod.set(
        fullName,
        countsOf(fullName, this.#subjects.of(fullName, manifest.separator)),
      );
    const bodies: Record<string, (all: Counts[]) => object> = {
      PING: () => ({}),
      INFO: (all) => ({
        description,
        endpoints: all.map((one) => ({ ...this.#endpoint(one), metadata: {} })),
      }),
      STATS: (all) => ({ started: this.#started, endpoints: all.map((one) => this.#stats(one)) }),
    };
    for (const [verb, bodyOf] of Object.entries(bodies)) {
      const type = `io.nats.micro.v1.${verb.toLowerCase()}_response`;
      const jsonOf = (all: Counts[]): string =>
        JSON.stringify({ type, name, id, version, metadata: {}, ...bodyOf(all) });
      const answer = ({ reply }: Msg): void => {
        const full = showsNames && jsonOf([...this.#byMethod.values()]);
        if (reply)
          link.tell(
            reply,
            full && Buffer.byteLength(full) <= link.room() ? full : jsonOf([this.#total]),
          );
      };
      for (const ending of ['', `.${name}`, `.${name}.${id}`])
        link.subscribe(`$SRV.${verb}${ending}`, undefined, answer, onError);
    }
  }

  #endpoint({ name, subject }: Counts): object {
    return { name, subject, queue_group: this.#subjects.root };
  }

  #stats(counts: Counts): object {
    const nanoseconds = Math.round(counts.ms * 1e6);
    return {
      ...this.#endpoint(counts),
      num_requests: counts.requests,
      num_errors: counts.errors,
      last_error: counts.lastError,
      processing_time: nanoseconds,
      average_processing_time: Math.round(nanoseconds / (counts.requests || 1)),
    };
  }
}
