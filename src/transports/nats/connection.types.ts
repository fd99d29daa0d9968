/** How to reach a broker. These types do not import those of the NATS client, which is optional. */

/** The options of `connect` in `@nats-io/transport-node`, or a connection of yours. */
export interface BrokerOptions {
  /** Such as `nats://127.0.0.1:4222`, which is the default. A URL may hold a user and a password, or a token. */
  readonly servers?: string | readonly string[] | undefined;
  /** In place of the other options. It is left open. */
  readonly connection?: { publish(subject: string): void; isClosed(): boolean } | undefined;
  readonly user?: string | undefined;
  readonly pass?: string | undefined;
  readonly token?: string | undefined;
  /** Such as what `credsAuthenticator` returns. */
  readonly authenticator?: unknown;
  readonly tls?:
    | ({ readonly handshakeFirst?: boolean } & {
        readonly [_ in 'ca' | 'caFile' | 'cert' | 'certFile' | 'key' | 'keyFile']?: string;
      })
    | undefined;
  /** What the broker's monitoring calls the connection. */
  readonly name?: string | undefined;
  readonly inboxPrefix?: string | undefined;
}
