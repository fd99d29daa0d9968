/** What `setup` is given. */
export interface Setup<TEnv = Readonly<Record<string, string | undefined>>> {
  /** The environment variables. In a Fetch handler, the keys of its second argument go on top. */
  readonly env: TEnv;
  /** Registers what to run at the end, in reverse order. It may be async. */
  readonly onClose: (close: () => unknown) => void;
}

export type AnySetup = (setup: Setup<object>, ...hostArguments: unknown[]) => unknown;
