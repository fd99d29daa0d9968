import type { Way } from '../way.types.js';

const parse = (json: string | undefined): unknown => json && JSON.parse(json);

/** A transport as a user would write one, on the public endpoint. */
export const ownTransport: Way = {
  name: 'own transport',
  transport: 'queue',
  async start(api, { onError, log, closeTimeout, headers }) {
    const { createEndpoint } = await import('mcbain/endpoint');
    const endpoint = createEndpoint(api, { transport: 'queue', onError, log, closeTimeout });
    async function send(method, params, signal) {
      const reply = await endpoint.invoke({ method, params, headers, signal }).catch((cause) => {
        throw new Error('invoke() must never reject', { cause });
      });
      if (reply.kind === 'problem') throw reply.problem;
      return reply;
    }
    return {
      call: async (...given) => parse((await send(...given)).json),
      async open(...given) {
        const { items } = await send(...given);
        const iterator = items[Symbol.asyncIterator]();
        return {
          next: () =>
            iterator.next().then(
              ({ done, value }) => ({ done, value: parse(value) }),
              // The whole error is passed on, since it must hold no more than its problem does.
              (error) => Promise.reject({ status: error.problem?.status, error }),
            ),
          return: () => items.return(),
        };
      },
      close: () => endpoint.close(),
    };
  },
};
