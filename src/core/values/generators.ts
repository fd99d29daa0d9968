/**
 * Makes a generator's `return()` call `close` first. By itself, `return()` skips the `finally` of a
 * generator that has not started, and waits for one that is quiet.
 */
export function withClose<TItem, TReturn, TNext>(
  items: AsyncGenerator<TItem, TReturn, TNext>,
  close: () => unknown,
): AsyncGenerator<TItem, TReturn, TNext> {
  const finish = items.return.bind(items);
  items.return = async (value) => {
    await close();
    return finish(value);
  };
  return items;
}
