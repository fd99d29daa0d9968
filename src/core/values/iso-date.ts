const DAY_MS = 86_400_000;
/** The first instant of the year 10000, which ISO 8601 writes with a sign. */
const END_MS = 253_402_300_800_000;

const digit = (number: number, place: number): number => 48 + (((number / place) | 0) % 10);

/** What `date.toJSON()` gives, which in V8 takes seven times as long. */
export function isoOf(date: Date): string | null {
  const time = date.getTime();
  if (!(time >= 0 && time < END_MS)) return date.toJSON();
  const days = Math.floor(time / DAY_MS);
  const ms = (time - days * DAY_MS) | 0;

  // Years are counted from 1 March of the year 0, so that a leap day is the last of its year.
  const quarterDays = (4 * (days + 719_468) + 3) | 0;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const month = fromMarch < 10 ? fromMarch + 3 : fromMarch - 9;
  const year = 100 * century + ((inCentury / 1461) | 0) + (fromMarch < 10 ? 0 : 1);
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;

  // biome-ignore format: each line is a field of YYYY-MM-DDThh:mm:ss.sssZ, with the character after it
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45,
    digit(day, 10), digit(day, 1), 84,
    digit(hour, 10), digit(hour, 1), 58,
    digit(minute, 10), digit(minute, 1), 58,
    digit(second, 10), digit(second, 1), 46,
    digit(ms, 100), digit(ms, 10), digit(ms, 1), 90,
  );
}
