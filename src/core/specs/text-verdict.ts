import { warnOnce } from '../errors/warn-once.js';

/**
 * Text is truthy, so a check written as `ok || 'message'` accepts everything. The warning leaves the
 * text out, since it may quote a secret.
 */
export function warnOfTextVerdict<TVerdict>(verdict: TVerdict, subject: string): TVerdict {
  if (typeof verdict === 'string' && verdict !== '')
    warnOnce(
      `text verdict: ${subject}`,
      `${subject} returned text, which accepts the value. Return false to refuse it, or true to accept it.`,
    );
  return verdict;
}
