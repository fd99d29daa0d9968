import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as v from 'valibot';
import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { LIBRARIES } from '../support/every-check.js';
import { node, projectWith } from '../support/projects.js';
import { buildRelease } from '../support/release.js';

/** Release 0.2.0. */
const RELEASE = 'a38795f';

const yes = () => true;
const Kind = { Asset: 'A', Count: 1 };

/** Checks in the places where they could change the structure of a schema. */
const COMBINED = [
  z.intersection(z.object({ a: z.string() }).refine(yes), z.object({ b: z.string() })),
  z3.intersection(z3.object({ a: z3.string() }).refine(yes), z3.object({ b: z3.string() })),
  z.union([z.string().refine(yes), z.number()]).refine(yes),
  z.xor([z.string(), z.number()]),
  z.record(z.string().refine(yes), z.date().min(new Date(0))),
  z.looseRecord(z.string().refine(yes), z.number()),
  z.string().transform(Number).pipe(z.number().min(1)).nullable(),
  z.object({ at: z.instanceof(URL), most: z.number().default(Infinity) }),
  v.optional(v.number(), -Infinity),
  v.pipe(v.string(), v.parseJson(), v.object({ a: v.enum(Kind) })),
  ...[v.enum(Kind), z.enum(Kind).nullable(), z3.nativeEnum(Kind)],
];

async function versionIn(cwd) {
  const { resolve } = createRequire(`${cwd}/`);
  const dist = resolve('mcbain/package.json').replace(/package\.json$/, 'dist');
  const { createApi, provide, topic } = await import(`${dist}/index.js`);
  const { toManifest, diffManifests } = await import(`${dist}/describe.js`);
  function save(specs) {
    const methods = specs.map((spec, index) =>
      provide(`m${index}`).param('x', spec).returns(spec).callback(yes),
    );
    return JSON.stringify(toManifest(createApi({ name: 'A', topics: { T: topic({ methods }) } })));
  }
  const mcbain = (...args) => node([`${dist}/bin.js`, ...args], { cwd });
  return { cwd, save, diffManifests, mcbain };
}

const versions = {};
beforeAll(async () => {
  versions.released = await versionIn(await buildRelease(RELEASE));
  versions.current = await versionIn(projectWith({}));
});

test.each([
  ...Object.entries(LIBRARIES).map(([name, find]) => [
    name,
    () => find().cases.map(({ spec }) => spec),
  ]),
  ['combined specs', () => COMBINED],
])('a manifest of 0.2.0 shows no change, and 0.2.0 opens ours: %s', async (_, specsOf) => {
  const { released, current } = versions;
  const specs = specsOf();
  const [saved, ours] = [released.save(specs), current.save(specs)];
  expect(current.diffManifests(JSON.parse(saved), JSON.parse(ours))).toEqual([]);

  writeFileSync(`${released.cwd}/ours.json`, ours);
  expect(await released.mcbain('diff', 'ours.json', 'ours.json')).toMatchObject({ code: 0 });
});

test.each(Object.keys(LIBRARIES))('a manifest of 0.2.0 gives the same types: %s', async (name) => {
  const { released, current } = versions;
  const specs = LIBRARIES[name]().cases.map(({ spec }) => spec);
  writeFileSync(`${current.cwd}/saved.json`, released.save(specs));
  writeFileSync(`${current.cwd}/ours.json`, current.save(specs));
  const ours = await current.mcbain('types', './ours.json');
  expect(ours.stdout).toContain("'t.m0': mcbain.Method<");
  expect(await current.mcbain('types', './saved.json')).toEqual(ours);
});
