/** Turns an error into what the caller may know: an RFC 9457 problem, with secrets redacted. */

import { isForCaller } from '../../core/errors/blame.js';
import { BadRequest, type McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
import { CALLER_GAVE_UP } from '../../core/observe/observers.js';
import { isError, propertyOf } from '../../core/values/type-guards.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { toJson } from '../../manifest/values/encode.js';
import { toNative } from '../../manifest/values/to-native.js';
import type { EndpointCall } from '../call.js';
import type { Caller } from '../endpoint.types.js';
import type { Secrets } from '../secrets/secrets.js';
import { SHUTTING_DOWN } from '../shutdown.js';
import type { Problem } from '../wire-format.js';
import { translateProblem, translatorOf } from './language.js';

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  423: 'Locked',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

const BARE_500: Problem = {
  type: 'about:blank',
  title: 'Internal Server Error',
  status: 500,
  name: 'McBainError',
  code: 'InternalError',
};

/** The statuses of refusals that may be over when the call comes again. */
const TEMPORARY = [408, 429, 503];

const MAX_CAUSES = 8;

/** How a call from outside ends when it fails. */
export class Failure {
  /** What the caller is told. */
  problem: Problem;
  /** The API is to blame, and the error was not meant as an answer. */
  readonly isFault: boolean;
  /** What was thrown. It may hold secrets, so it is never shown. */
  readonly error: unknown;
  /** The status for an access log, which also tells of a caller who gave up. */
  readonly loggedStatus: number;
  readonly #call: EndpointCall;

  constructor(problem: Problem, isFault: boolean, error: unknown, call: EndpointCall) {
    const status = ownValue(call.invocation.statuses, problem.code);
    const hasGivenUp = isFault && !call.isInterrupted && call.isAbort(error);
    this.problem = status ? { ...problem, status, title: TITLES[status] ?? problem.code } : problem;
    this.isFault = isFault;
    this.error = error;
    this.loggedStatus = hasGivenUp ? CALLER_GAVE_UP : this.problem.status;
    this.#call = call;
  }

  /** The error for the API's owner: a redacted copy, if it shows a secret. */
  loggedError(): unknown {
    return this.#call.redact(this.error);
  }

  /** The stack traces of the error and its causes, redacted, for a trusted caller. */
  get stacks(): string[] {
    return stacksOf(this.error).map((stack) => String(this.#call.redact(stack)));
  }
}

/** An error of the host's own, such as a redirect. The transport throws it, in place of an answer. */
export class Rethrown extends Failure {
  /** Only the host knows which status it will send. */
  override readonly loggedStatus: number = CALLER_GAVE_UP;
}

/** Only `true` hands an error to the host, since nothing in it is redacted. */
function belongsToHost(error: unknown, call: EndpointCall): boolean {
  try {
    return call.invocation.rethrow?.(error) === true;
  } catch (failure) {
    if (failure !== error) call.tellOwner(failure);
    return false;
  }
}

/** The fields of mcbain's own error classes. */
function problemOf(error: McBainError): Problem {
  const { status, code, message: detail } = error;
  const title = TITLES[status] ?? code;
  // Its keys are added one by one, which is much faster than spreading.
  const problem: { -readonly [TKey in keyof Problem]: Problem[TKey] } = {
    type: 'about:blank',
    title,
    status,
    detail,
    code,
    name: 'McBainError',
  };
  if (error instanceof MethodError) {
    problem.name = 'MethodError';
    problem.data = error.data;
  } else if (error instanceof BadRequest) {
    problem.name = 'BadRequest';
    problem.rejects = error.rejects;
    problem.issues = error.issues;
    if (error.truncated) problem.truncated = true;
  } else if (error instanceof NotFound) {
    problem.name = 'NotFound';
    if (error.suggestion) problem.suggestion = error.suggestion;
  }
  return problem;
}

/**
 * Codes, paths and `rejects` come from the declaration, and callers depend on them, so they stay.
 * But `new MethodError(text)` makes its code of any text, and that is redacted unless it is one word.
 */
function redactProblem(problem: Problem, secrets: Secrets | undefined): Problem {
  if (!secrets) return problem;
  const { code, title, detail, issues, data, suggestion } = problem;
  const isFreeText = !/^[\w.-]*$/.test(code) || secrets.masks(code);
  const shownCode = isFreeText ? secrets.redact(code) : code;
  return {
    ...problem,
    code: shownCode,
    title: title === code ? shownCode : title,
    ...(detail && { detail: secrets.redact(detail) }),
    ...(suggestion && { suggestion: secrets.redact(suggestion) }),
    ...(issues && {
      issues: issues.map((issue) => ({ ...issue, message: secrets.redact(issue.message) })),
    }),
    ...(data !== undefined && { data: secrets.redactValue(toJson(data)) }),
  };
}

/** Returns undefined for an error that a stranger must not see. A `TransportError` names an inner address. */
function publicProblemOf(error: unknown, { isNative }: Caller): Problem | undefined {
  if (!isForCaller(error) || error.code === 'TransportError') return undefined;
  if (!Number.isInteger(error.status) || error.status < 400 || error.status > 599) return undefined;
  const problem = problemOf(error);
  if (problem.data === undefined) return problem;
  if (!toJson(problem)) return undefined;
  return isNative ? { ...problem, data: toNative(problem.data) } : problem;
}

/** The error's own message names an inner address. */
function gatewayProblemOf(error: unknown, call: EndpointCall): Problem | undefined {
  if (!isForCaller(error) || error.code !== 'TransportError') return undefined;
  const problem = { ...problemOf(error), detail: 'No answer came from the API behind this server' };
  return isNotRun(problem, error, call) ? { ...problem, notRun: true } : problem;
}

function stacksOf(error: unknown, depth = 0): string[] {
  if (!isError(error) || depth > MAX_CAUSES) return [];
  return [`${depth > 0 ? 'Caused by ' : ''}${error.stack}`, ...stacksOf(error.cause, depth + 1)];
}

/** Anything can be thrown, even an object that cannot be turned into text. */
function describeThrown(error: unknown): string {
  try {
    return String(isError(error) ? error.message : error);
  } catch {
    return 'An object that is no error was thrown';
  }
}

/** A trusted caller also gets a fault's message, the stack, and the `data` of any error class. */
function explainInFull(error: unknown, call: EndpointCall): Failure {
  const isAnswer = isForCaller(error) && !call.blamesMethod(error);
  const problem = isAnswer
    ? { ...problemOf(error), data: toJson(propertyOf(error, 'data')) }
    : { ...BARE_500, detail: describeThrown(error) };
  return new Failure(redactProblem(problem, call.secrets), !isAnswer, error, call);
}

/** Whether mcbain's own client is told that it may safely send the call again. */
const isNotRun = ({ status }: Problem, error: unknown, call: EndpointCall): boolean =>
  Boolean(call.invocation.isOwnClient) && TEMPORARY.includes(status) && call.hasNotRun(error);

/** A stranger gets a bare 500 for a fault, which goes to `onFault` instead. */
function explainToStranger(error: unknown, call: EndpointCall): Failure {
  const problem = call.blamesMethod(error) ? undefined : publicProblemOf(error, call.invocation);
  if (problem) {
    const undeclared =
      call.invocation.isOwnClient &&
      problem.code !== SHUTTING_DOWN.code &&
      call.isUndeclared(error);
    const notRun = isNotRun(problem, error, call);
    const marked = { ...problem, ...(undeclared && { undeclared }), ...(notRun && { notRun }) };
    return new Failure(
      redactProblem(undeclared || notRun ? marked : problem, call.secrets),
      false,
      error,
      call,
    );
  }
  if (!call.isAbort(error)) {
    if (belongsToHost(error, call)) return new Rethrown(BARE_500, false, error, call);
    call.tellOwner(error);
  }
  // The fault that ends an interrupted call comes from the shutdown, so its caller is told of that.
  const cause = call.isInterrupted
    ? SHUTTING_DOWN
    : call.policy.isGateway && gatewayProblemOf(error, call);
  return new Failure(cause || BARE_500, true, error, call);
}

export function explain(error: unknown, call: EndpointCall): Failure {
  const { isTrusted, translations } = call.policy;
  const explainInEnglish = isTrusted ? explainInFull : explainToStranger;
  let failure: Failure;
  try {
    if (error instanceof Failure) return error;
    failure = explainInEnglish(error, call);
  } catch {
    // Reading a thrown value may itself throw, through a getter or a proxy.
    failure = explainInEnglish(
      new Error('A value was thrown whose properties cannot be read'),
      call,
    );
  }
  if (translations)
    failure.problem = translateProblem(
      failure.problem,
      translatorOf(translations, call.invocation),
    );
  return failure;
}
