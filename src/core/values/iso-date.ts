const DAY_MS = 86_400_000;
/** The first instant of the year 10000, which ISO 8601 writes with a sign. */
const END_MS = 253_402_300_800_000;

/** The character codes of the two digits of a number below 100. */
const tens = (number: number): number => 48 + ((number / 10) | 0);
const ones = (number: number): number => 48 + (number % 10);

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
  const hundreds = (year / 100) | 0;
  const centis = ((ms % 1000) / 10) | 0;
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;

  // biome-ignore format: each line is a field of YYYY-MM-DDThh:mm:ss.sssZ, with the character after it
  return String.fromCharCode(
    tens(hundreds), ones(hundreds), tens(year % 100), ones(year), 45,
    tens(month), ones(month), 45,
    tens(day), ones(day), 84,
    tens(hour), ones(hour), 58,
    tens(minute), ones(minute), 58,
    tens(second), ones(second), 46,
    tens(centis), ones(centis), ones(ms), 90,
  );
}
