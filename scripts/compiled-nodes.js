import * as v from 'valibot';

/** One valibot node of each type that is compiled. */
export function compiledNodes() {
  return [
    ...[v.any, v.unknown, v.never, v.string, v.boolean, v.bigint, v.number, v.date, v.null],
    ...[v.undefined, v.void, v.literal, v.picklist, v.enum, v.optional, v.undefinedable],
    ...[v.nullable, v.nullish, v.exactOptional, v.object, v.strictObject, v.looseObject],
    ...[v.objectWithRest, v.record, v.array, v.tuple, v.strictTuple, v.looseTuple],
    ...[v.tupleWithRest, v.union, v.variant, v.integer, v.safeInteger, v.finite, v.minValue],
    ...[v.maxValue, v.gtValue, v.ltValue, v.multipleOf, v.minLength, v.maxLength, v.length],
    ...[v.nonEmpty, v.startsWith, v.endsWith, v.includes, v.trim, v.toLowerCase, v.toUpperCase],
    ...[v.brand, v.flavor, v.readonly, v.url, v.creditCard, v.regex, v.email, v.rfcEmail, v.slug],
    ...[v.uuid, v.ulid, v.nanoid, v.cuid2, v.isoDate, v.isoDateTime, v.isoTime, v.isoTimestamp],
    ...[v.ip, v.ipv4, v.ipv6, v.digits, v.decimal, v.hexadecimal, v.hexColor, v.base64],
  ].map((factory) => Reflect.apply(factory, undefined, [[], []]));
}
