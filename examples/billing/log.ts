import type { CallInfo } from 'mcbain/endpoint';
import pino from 'pino';

/** JSON lines on standard error, which leaves standard output to a command's result. */
export const logger = pino({ level: process.env.LOG_LEVEL || 'info' }, process.stderr);

/** The logging options that the server and the job runner share. */
export const logging = {
  log: ({ id }: CallInfo) => logger.child({ id }),
  onError: (err: unknown, _request: unknown, { id, method }: CallInfo) =>
    logger.error({ id, method, err }, 'fault'),
};
