/** The outcome of a call, as the messages that `mcbain/caller` reads. docs/endpoint.md lists them. */

import type { Problem } from '../core/errors/problem.types.js';
import { within } from '../core/values/promises.js';
import { toBase64 } from '../manifest/values/base64.js';
import type { Encoded, EncodedItems, Step } from './endpoint.types.js';
import { Failure, Rethrown } from './errors/problems.js';
import { Download, type DownloadInfo } from './output/download.js';
import { FIRST_ITEM_MS } from './output/items.js';
import { problemJson } from './output/json.js';
import type { EndpointAnswer } from './public.types.js';

const END = '{"end":true}';

/** Throws an error that is the host's own. */
function jsonOfFailure(failure: Failure): string {
  if (failure instanceof Rethrown) throw failure.error;
  return problemJson(failure.problem);
}

export const plainProblem = (failure: Failure): Problem => JSON.parse(jsonOfFailure(failure));

const problemMessage = (failure: Failure): string => `{"problem":${jsonOfFailure(failure)}}`;

function messageOf({ done, value, id }: Step): string {
  if (done) return END;
  if (value instanceof Failure) return problemMessage(value);
  if (value === '') return JSON.stringify({ id });
  const content = typeof value === 'string' ? `"item":${value}` : `"bytes":"${toBase64(value)}"`;
  return id === undefined ? `{${content}}` : `{${content},"id":${JSON.stringify(id)}}`;
}

/** An error in place of the first item is the call's own, as over HTTP. */
async function streamAnswer(items: EncodedItems, info?: DownloadInfo): Promise<EndpointAnswer> {
  let asked: Promise<Step> | undefined = items.next();
  const early = await within(FIRST_ITEM_MS, asked);
  if (early?.value instanceof Failure) return { first: problemMessage(early.value) };
  let isOver = false;
  const rest = {
    async next(): Promise<IteratorResult<string>> {
      if (isOver) return { done: true, value: undefined };
      const pending = asked ?? items.next();
      asked = undefined;
      const step = await pending;
      isOver ||= step.done || step.value instanceof Failure;
      return { done: false, value: messageOf(step) };
    },
    return(): Promise<IteratorResult<string>> {
      isOver = true;
      return items.return() as Promise<IteratorResult<string>>; // it is done
    },
    [Symbol.asyncIterator]: () => rest,
  };
  const opens = info && info.kind !== 'stream' ? info : { kind: 'stream' };
  return { first: JSON.stringify({ opens }), rest };
}

export function answerOf(outcome: Encoded | Failure): EndpointAnswer | Promise<EndpointAnswer> {
  if (typeof outcome === 'string') return { first: `{"result":${outcome}}` };
  if (outcome === undefined) return { first: END };
  if (outcome instanceof Failure) return { first: problemMessage(outcome) };
  return outcome instanceof Download
    ? streamAnswer(outcome.chunks, outcome.info)
    : streamAnswer(outcome);
}
