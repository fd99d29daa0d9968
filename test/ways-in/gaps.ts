/** Every cell that does not apply, with its reason. A row names what it needs, and a way that lacks it is listed here. */

const LOCAL = ['code', 'command line'];
const HEAD = ['HEAD', 'HEAD on a gateway'];
const JSON_RPC = ['JSON-RPC', 'JSON-RPC on a gateway'];
const ON_FETCH = [
  ...['default address', 'route', 'Fetch handler', 'batch', 'MCP', 'MCP handler', 'gateway'],
  ...HEAD,
  ...JSON_RPC,
];

type Gap = { readonly because: string } & ({ in: string[] } | { outside: string[] });

const GAPS = {
  body: [{ in: HEAD, because: 'a reply to HEAD has no body' }],
  items: [
    { in: HEAD, because: 'HEAD reads no item' },
    { in: JSON_RPC, because: 'JSON-RPC has no streams' },
  ],
  'a problem after bytes': [
    {
      in: ['default address', 'route', 'Fetch handler', 'batch', 'gateway'],
      because: 'raw bytes over HTTP can only be cut off',
    },
  ],
  'no streams': [{ outside: JSON_RPC, because: 'it carries streams' }],
  'a generator that runs': [
    { in: JSON_RPC, because: 'JSON-RPC refuses a declared stream before its middleware runs' },
  ],
  'a declared stream that reaches its API': [
    { in: ['JSON-RPC on a gateway'], because: 'the gateway refuses it, and asks no worker' },
  ],
  'a wrapped web stream': [
    {
      in: ['code'],
      because: 'the caller holds the stream itself, and only its reader can cancel it',
    },
  ],
  changes: [{ in: HEAD, because: 'HEAD reaches only readonly methods' }],
  encoding: [{ in: ['code'], because: 'a result in code is not encoded' }],
  redaction: [{ in: ['code'], because: 'a caller in code gets errors and logs as they are' }],
  'a remote caller': [{ in: LOCAL, because: 'a local caller gets a fault itself' }],
  'a shutdown': [{ in: ['command line'], because: 'a command ends with its one call' }],
  pipelining: [
    {
      outside: ['default address', 'route', 'gateway'],
      because: 'only plain HTTP requests on a socket are pipelined',
    },
  ],
  'a signal that only mcbain hears': [
    { in: ON_FETCH, because: 'fetch keeps a listener on its signal until it is collected' },
  ],
} satisfies Record<string, Gap[]>;

export type Need = keyof typeof GAPS;

/** Why a way lacks one of these needs, or undefined if it has them all. */
export function gapOf(way: string, needs: readonly Need[]): string | undefined {
  return needs
    .flatMap((need): Gap[] => GAPS[need])
    .find((gap) => ('in' in gap ? gap.in.includes(way) : !gap.outside.includes(way)))?.because;
}
