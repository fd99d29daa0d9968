/** The TypeScript for each type whose name in a manifest is another. */
export const TYPESCRIPT_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    integer: 'number',
    hash: 'object',
    array: 'unknown[]',
    table: 'object[]',
    set: 'Set<unknown>',
    map: 'Map<unknown, unknown>',
    date: 'Date',
    file: 'File',
    blob: 'Blob',
    bytes: 'Uint8Array',
    instance: 'object',
    function: 'Function',
    any: 'unknown',
    value: 'unknown',
  }),
);
