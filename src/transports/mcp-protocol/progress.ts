/** Turns `call.progress` into progress notifications. */
import type { ServerContext } from '@modelcontextprotocol/server';
import type { Progress } from '../../core/declare/call.types.js';

/** After this many reports they are thinned out, so that a tight loop cannot flood the client. */
const BURST = 100;
const INTERVAL_MS = 100;

/** Returns undefined if the client has not asked for progress. */
export function progressSender({
  _meta,
  notify,
}: ServerContext['mcpReq']): ((progress: Progress) => void) | undefined {
  const progressToken = _meta?.progressToken;
  if (progressToken === undefined) return undefined;
  let last = { done: -Infinity, at: 0, count: 0 };
  return ({ done, total, message }) => {
    // The protocol demands that progress grows with each notification.
    if (!Number.isFinite(done) || done <= last.done) return;
    const at = Date.now();
    if (last.count >= BURST && at - last.at < INTERVAL_MS && done !== total) return;
    last = { done, at, count: last.count + 1 };
    const params = {
      progressToken,
      progress: done,
      ...(Number.isFinite(total) && { total }),
      ...(message && { message: String(message) }),
    };
    notify({ method: 'notifications/progress', params }).catch(() => {}); // the client has gone
  };
}
