import { checkKeys, throwDefinitionError } from '../errors/declaring.js';

/** Days in UTC, such as `2026-11-30`. Over HTTP they become the headers `Deprecation` and `Sunset`. */
export interface DeprecationDates {
  /** From when the method is deprecated. It may be in the future. */
  readonly since?: string | undefined;
  /** From when the method may no longer answer. */
  readonly sunset?: string | undefined;
}

/** `Date` alone would take 30 February for a day in March. */
export const isDay = (text: string): boolean =>
  typeof text === 'string' && new Date(text).toJSON() === `${text}T00:00:00.000Z`;

export function checkDeprecationDates(where: string, dates: DeprecationDates): void {
  checkKeys(`${where}: deprecated()`, 'option', dates, ['since', 'sunset']);
  for (const [name, day] of Object.entries(dates))
    if (day !== undefined && !isDay(day))
      throwDefinitionError(where, `${name} in deprecated() must be a day like '2026-11-30'.`);
  if (dates.since && dates.sunset && dates.sunset < dates.since)
    throwDefinitionError(where, 'sunset in deprecated() must not be before since.');
}
