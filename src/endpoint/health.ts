/** Whether an API can take calls: its `setup` has not failed, and its `ready` says so. */

import type { Problem } from '../core/errors/problem.types.js';
import { within } from '../core/values/promises.js';
import type { Backend } from './endpoint.types.js';
import type { Resources } from './resources.js';
import { SHUTTING_DOWN } from './shutdown.js';

/** A check that takes longer counts as failed. */
const READY_MS = 5000;

export const NOT_READY: Problem = { ...SHUTTING_DOWN, detail: 'The server is not ready' };

/** It never rejects: `report` gets what went wrong. */
export type HealthCheck = (
  report: (error: unknown) => void,
  hostArguments?: readonly unknown[],
) => Promise<boolean>;

/** Anyone may ask, so those who ask at one time share one check. */
export function healthCheck({ ready }: Backend, resources: Resources | undefined): HealthCheck {
  let checking: Promise<boolean | undefined> | undefined;

  async function check(...[report, hostArguments]: Parameters<HealthCheck>): Promise<boolean> {
    try {
      // Without calls, which a balancer now withholds, nothing else would try a failed `setup` again.
      if (ready || resources?.hasFailed) await resources?.open(hostArguments);
      return !ready || (await ready(resources?.lifecycle.contextWith(undefined) ?? {})) === true;
    } catch (error) {
      report(error);
      return false;
    }
  }

  return async (...given) => {
    checking ??= within(READY_MS, check(...given)).finally(() => {
      checking = undefined;
    });
    return (await checking) ?? false;
  };
}
