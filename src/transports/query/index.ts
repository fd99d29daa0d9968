export { createQueries } from './create-queries.js';
export type { Queries, QueriesOptions } from './queries.types.js';
