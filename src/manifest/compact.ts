type Compact<TFields> = {
  [TKey in keyof TFields as undefined extends TFields[TKey] ? never : TKey]: TFields[TKey];
} & {
  [TKey in keyof TFields as undefined extends TFields[TKey] ? TKey : never]?: Exclude<
    TFields[TKey],
    undefined
  >;
};

/** The fields that have a value, since JSON has no `undefined`. */
export function compact<TFields extends object>(fields: TFields): Compact<TFields> {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Compact<TFields>;
}

/** A list, or nothing when it is empty. */
export function unlessEmpty<TItem>(items: readonly TItem[] | undefined): TItem[] | undefined {
  return items?.length ? [...items] : undefined;
}
