import { checkType, throwDefinitionError } from '../../../core/errors/declaring.js';
import { isHash } from '../../../core/values/type-guards.js';

/** A Fetch handler beside an API. */
export type Mount<TSetup = unknown> = (
  request: Request,
  shared: {
    /** What the API's `setup` made. */
    readonly context: TSetup;
    /** The id of the request, as a method gets it in `call.id`. */
    readonly id: string;
  },
) => Response | Promise<Response>;

export interface StaticOptions {
  /** The folder, as a path from the working directory or as a `file:` URL. */
  readonly dir: string | URL;
  /** A browser that navigates to a path with nothing at it gets `index.html`, as a single-page app needs. */
  readonly spa?: boolean | undefined;
}

/** A path that a URL holds as it is written. It has no pattern, since a mount gets all that is below it. */
const MOUNT_PATH = /^(\/|(\/(?!\.\.?(\/|$))[\w.~@-]+)+)$/;

export function checkMounts(where: string, mounts: unknown): void {
  if (!isHash(mounts))
    throwDefinitionError(where, "mount must be an object, such as { '/auth': handler }.");
  for (const [path, handler] of Object.entries(mounts)) {
    if (!MOUNT_PATH.test(path))
      throwDefinitionError(
        where,
        `${path} is no path for a mount. Write it like /auth, which also gets all that is below it.`,
      );
    checkType(where, `the mount at ${path}`, handler, 'function');
  }
}
