/** Validates an untrusted manifest, from a file or a server. Unknown fields are kept. */

import * as v from 'valibot';
import { isDay } from '../core/declare/deprecation.js';
import { HTTP_TOKEN, isName } from '../core/declare/names.js';
import { pathProblem, VERBS } from '../core/declare/route.js';
import { checkSecurity } from '../core/declare/security.js';
import { checkTranslations } from '../core/declare/translations.js';
import { BadRequest } from '../core/errors/errors.js';
import { MAX_DEPTH } from '../core/values/limits.js';
import { isNestedBeyond } from '../core/values/nesting.js';
import { isHash, propertyOf } from '../core/values/type-guards.js';
import { topicPaths } from './lookup.js';
import { MANIFEST_VERSION, type Manifest } from './manifest.types.js';

const text = v.string();
const texts = v.array(text);
const flag = v.boolean();
const name = v.pipe(text, v.check(isName));
const hash = v.custom<Record<string, unknown>>(isHash);

function fields(required: v.ObjectEntries, optional: v.ObjectEntries): v.GenericSchema {
  const rest = Object.entries(optional).map(([key, schema]) => [key, v.optional(schema)]);
  return v.pipe(hash, v.looseObject({ ...required, ...Object.fromEntries(rest) }));
}

const each = (keys: string, schema: v.GenericSchema): v.ObjectEntries =>
  Object.fromEntries(keys.split(' ').map((key) => [key, schema]));

/** `v.record` would skip a key named `constructor`. */
const recordOf = (schema: v.GenericSchema): v.GenericSchema =>
  v.pipe(
    hash,
    v.transform((value) => Object.values(value)),
    v.array(schema),
  );

const OPTIONS = {
  ...each('secret greedy hidden completes', flag),
  ...each('group unreadable deprecated', text),
  position: v.number(),
  aliases: v.array(name),
  source: v.picklist(['stdin', 'file']),
};

const rules = v.array(fields(each('rule text', text), {}));

const schema: v.GenericSchema = v.lazy((value) => (typeof value === 'boolean' ? flag : keywords));
const keywords: v.GenericSchema = fields(
  {},
  {
    ...each('$ref description format pattern x-type x-default x-default-number x-filesystem', text),
    ...each(
      'minLength maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minItems maxItems minProperties maxProperties',
      v.number(),
    ),
    ...each('items additionalProperties propertyNames not', schema),
    ...each('prefixItems anyOf oneOf allOf x-then', v.array(schema)),
    ...each('properties $defs', recordOf(schema)),
    type: v.union([text, texts]),
    enum: v.array(v.unknown()),
    ...each('required x-added x-enum-varnames', texts),
    'x-declared': v.lazy(() => keywords),
    ...each('x-rules x-checks', rules),
    'x-options': fields({}, OPTIONS),
    'x-table': fields({ columns: texts }, {}),
  },
);

const PLACES = {
  ...each('header cookie', v.pipe(text, v.regex(HTTP_TOKEN))),
  ...each('query body', flag),
};

const params = v.array(
  fields({ name, required: flag, schema: keywords }, { description: text, ...OPTIONS, ...PLACES }),
);

const statusBetween = (least: number, most: number): v.GenericSchema =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

const route = fields(
  {
    verb: v.picklist(VERBS),
    path: v.pipe(
      text,
      v.check((path) => !pathProblem(path)),
    ),
  },
  { status: statusBetween(200, 399) },
);

/** What is written into headers must pass the same checks as in a declaration. */
function passing(check: (value: unknown) => unknown): v.GenericSchema {
  return v.custom((value) => {
    try {
      check(value);
      return true;
    } catch {
      return false;
    }
  });
}

const method = fields(
  { name, fullName: text, async: flag, params },
  {
    ...each('description resultDescription deprecated format', text),
    ...each('optionalResult stream readonly dryRun undoable internal', flag),
    ...each('deprecatedSince sunset', v.pipe(text, v.check(isDay))),
    ...each('middleware timeout', v.number()),
    headers: v.array(
      fields(
        { name: v.pipe(text, v.regex(HTTP_TOKEN)), required: flag, schema: keywords },
        { description: text },
      ),
    ),
    tags: texts,
    checks: rules,
    examples: v.array(
      fields(
        { params: hash },
        { summary: text, error: fields({}, { code: text, status: v.number() }), test: flag },
      ),
    ),
    signatures: v.array(fields({ params, set: hash }, {})),
    relations: v.array(fields({ rule: text, names: texts }, {})),
    errors: v.array(
      fields({ code: text, status: v.number(), description: text }, { data: keywords }),
    ),
    routes: v.array(route),
    security: v.array(fields({ schemes: texts }, { optional: flag })),
    ...each('otherParams returns', keywords),
    meta: hash,
  },
);

const topics: v.GenericSchema = v.array(v.lazy(() => topic));
const topic = fields(
  { key: text, name, fullName: text, methods: v.array(method), topics },
  { description: text },
);

const root = fields(
  {
    name: text,
    separator: v.pipe(text, v.nonEmpty()),
    unknownParams: v.picklist(['reject', 'strip', 'keep']),
    topics,
  },
  {
    ...each('version description', text),
    securitySchemes: passing(checkSecurity),
    translations: passing((value) => checkTranslations('Manifest', value)),
    routeErrors: fields({}, { status: recordOf(statusBetween(400, 599)), schema: keywords }),
  },
);

/** A full name becomes a URL path, so a spoofed one could send a call to another method. */
function mismatchedFullName(manifest: Manifest): string | undefined {
  for (const path of topicPaths(manifest)) {
    const prefix = path.map((one) => one.name + manifest.separator).join('');
    const mismatch = path.at(-1)?.methods.find((one) => one.fullName !== prefix + one.name);
    if (mismatch) return mismatch.fullName;
  }
  return undefined;
}

/** `source` names the file or the server, for messages. */
export function readManifest(value: unknown, source: string): Manifest {
  const problem = (what: string): BadRequest => new BadRequest(`${source} ${what}.`);
  const version = propertyOf(value, 'manifestVersion');
  if (typeof version === 'number' && Number.isInteger(version) && version > MANIFEST_VERSION) {
    throw problem(
      `has manifest format ${version}, which is newer than this mcbain reads (${MANIFEST_VERSION}). Upgrade mcbain`,
    );
  }
  if (propertyOf(value, 'openapi'))
    throw problem('is an OpenAPI document. Save a manifest with mcbain describe --format json');
  if (version !== MANIFEST_VERSION)
    throw problem(`is not a manifest: its manifestVersion is not ${MANIFEST_VERSION}`);
  if (isNestedBeyond(value, MAX_DEPTH)) throw problem(`nests more than ${MAX_DEPTH} levels deep`);
  const [issue] = v.safeParse(root, value, { abortEarly: true }).issues ?? [];
  if (issue) throw problem(`is a damaged manifest: ${v.getDotPath(issue)} is missing or wrong`);
  const manifest = value as Manifest; // checked above
  const mismatch = mismatchedFullName(manifest);
  if (mismatch !== undefined)
    throw problem(`is a damaged manifest: the full name ${mismatch} does not fit its topic`);
  return manifest;
}
