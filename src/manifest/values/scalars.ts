/** Reads one scalar from text. Each reader returns undefined for text that it would have to guess at. */

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
export const DIGITS = /^[+-]?\d+$/;
const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Reading a bigint takes more than linear time. */
const MAX_DIGITS = 4096;

export function readNumber(text: string): number | undefined {
  const number = text.length <= MAX_DIGITS && NUMBER.test(text) ? Number(text) : Number.NaN;
  const isExact = !DIGITS.test(text) || Number.isSafeInteger(number);
  return Number.isFinite(number) && isExact ? number : undefined;
}

export function readInteger(text: string): number | undefined {
  const number = readNumber(text);
  return Number.isSafeInteger(number) ? number : undefined;
}

export function readBigint(text: string): bigint | undefined {
  return text.length <= MAX_DIGITS && DIGITS.test(text) ? BigInt(text) : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : undefined;
}

/** Without a zone, a time is UTC, so that the same text means the same on every machine. */
export function readIsoDate(text: string): Date | undefined {
  const [, year, month, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  // Date would take February 30 for a day in March.
  if (new Date(`${year}-${month}-${day}T00:00Z`).getUTCDate() !== Number(day)) return undefined;
  const offset = /^z$/i.test(zone)
    ? 'Z'
    : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const date = new Date(`${year}-${month}-${day}T${time}${offset}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Also epoch seconds, but not milliseconds, nor 4, 6 or 8 digits, which may be a year, a month or a day. */
export function readDate(text: string): Date | undefined {
  if (!/^-?\d{1,11}(\.\d+)?$/.test(text)) return readIsoDate(text);
  const mayBeDay = /^(\d\d){2,4}(\.|$)/.test(text);
  return mayBeDay ? undefined : new Date(Math.round(Number(text) * 1000));
}
