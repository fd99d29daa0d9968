import { provide } from 'mcbain';
import { renderMan, renderMarkdown, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo } from '../../support/apis.js';
import atlas from '../../support/places.js';

const manifest = toManifest(atlas);
const manualOf = (spec, options?) =>
  renderText(toManifest(apiOf(echo({ x: spec }))), { target: 't.m', ...options });

test('a method names its types, and the page defines each once', () => {
  expect(renderText(manifest, { target: 'Places.find' })).toMatchInlineSnapshot(`
    "Atlas.Places.find

    Description: Finds the places in an area.
    Parameters:
      area: required, Area
        Where to look.
      limit: optional, integer, default 10
      since: optional, date
    Return type: array of Place
    Example:
      await api.call('places.find', { area: { kind: 'world' } }); // []
      $ mcbain call Atlas places find --area-json '{"kind":"world"}'

    Types:
      Area: Circle or hash
        kind = circle: Circle
        kind = polygon:
          corners: required, array of Point
        kind = world: no other keys

      Circle: hash
        kind: required, string, always circle
        centre: required, Point

      Degrees: number, from -180 to 180

      Place: hash
        Somewhere with a name.
        name: required, string
        at: required, Point
        entrance: optional, Point
          Where to go in.
        parts: optional, array of Place

      Point: hash
        A position.
        x: required, Degrees
        y: required, Degrees
    "
  `);
});

test('a type has a page, which says who uses it', () => {
  expect(renderText(manifest, { target: 'Point' })).toMatchInlineSnapshot(`
    "Atlas.Point

    Point: hash
      A position.
      x: required, Degrees
      y: required, Degrees

    Used by:
      places.find: parameter area, result
      places.get: result, error Moved
      places.walk: parameter home, result
    Part of: Area, Circle, Place

    Types:
      Degrees: number, from -180 to 180
    "
  `);
});

test('expand writes types out in place, and a recursive one by name', () => {
  expect(renderText(manifest, { target: 'Places.walk', expand: true })).toMatchInlineSnapshot(`
    "Atlas.Places.walk

    Deprecated: Use places.find.
    Parameters:
      home: required, Place (hash)
        Somewhere with a name.
        name: required, string
        at: required, Point (hash)
          A position.
          x: required, Degrees (number), from -180 to 180
          y: required, Degrees (number), from -180 to 180
        entrance: optional, Point (hash)
          Where to go in.
          x: required, Degrees (number), from -180 to 180
          y: required, Degrees (number), from -180 to 180
        parts: optional, array of Place (hash)
    Return type: stream of Point (hash)
      A position.
      x: required, Degrees (number), from -180 to 180
      y: required, Degrees (number), from -180 to 180
    "
  `);
});

test('the overview lists the types, and marks what is deprecated', () => {
  expect(renderText(manifest)).toMatchInlineSnapshot(`
    "Atlas

    Topics:
      * Atlas.Places
        places.find  Finds the places in an area.
        places.get   GET /places/{name}
        places.walk  (deprecated)
      * Atlas.Places.Health
        places.health.ping

    Types:
      Area
      Circle
      Degrees
      Place    Somewhere with a name.
      Point    A position.
    "
  `);
});

test('all shows every method whole, and each type once', () => {
  const text = renderText(manifest, { all: true });
  expect(text.match(/^ {2}\* .*/gm)).toEqual(['  * find', '  * get', '  * walk', '  * ping']);
  expect(text.match(/^ {2}Point: /gm)).toHaveLength(1);
});

test('the names are those of OpenAPI, namesakes included', () => {
  const item = (entries) => z.object(entries).meta({ title: 'Line item' });
  const method = provide('m')
    .param('x', item({ id: z.number().default(1) }))
    .returns(z.object({ a: item({ id: z.number() }), b: z.string().meta({ id: 'Code' }) }))
    .callback(() => undefined);
  const own = toManifest(apiOf(method));
  const names = renderText(own).split('Types:\n')[1].trim().split(/\s+/);
  expect(names).toEqual(['Code', 'Line_item', 'Line_itemInput']);
  expect(Object.keys(toOpenAPI(own).components.schemas)).toEqual(expect.arrayContaining(names));
});

test('a topic wins over a type of its name, and an unknown name is not found', () => {
  const own = toManifest(apiOf(echo({ x: v.pipe(v.string(), v.title('t')) })));
  expect(renderText(own, { target: 't' })).toContain('Provided methods');
  expect(() => renderText(own, { target: 'Nowhere' })).toThrow('Nowhere does not exist');
});

test('every link in Markdown leads to a heading, also where two share a name', () => {
  const own = toManifest(
    apiOf([echo({ x: v.array(v.pipe(v.string(), v.title('T'))) }), provide('n').callback(() => 1)]),
  );
  expect(renderMarkdown(own)).toContain('array of [T](#t-1)');
  const markdown = renderMarkdown(manifest);
  const anchors = markdown
    .match(/^#+ .*/gm)
    .map((line) => line.replace(/[#. ]/g, '').toLowerCase());
  const links = [...markdown.matchAll(/\]\(#(.*?)\)/g)].map(([, anchor]) => anchor);
  expect(new Set(links)).toEqual(new Set(anchors.slice(1)));
  expect(markdown.match(/^- `x`/gm)).toHaveLength(1);
});

test('the man page defines the types that it names', () => {
  expect(renderMan(manifest)).toMatch(
    /array of Place[\s\S]*\.SH TYPES[\s\S]*Somewhere with a name/,
  );
});

test('a type that its line does not mention is still reached', () => {
  const Count = v.pipe(v.number(), v.minValue(3), v.title('Count'));
  expect(manualOf(v.objectWithRest({ a: v.string() }, Count))).toMatch(
    /…: Count[\s\S]*Count: number, at least 3/,
  );
});

test('the branches of a variant are shown by tags of any type', () => {
  const outcome = z.discriminatedUnion('ok', [
    z.object({ ok: z.literal(true), value: z.number() }),
    z.object({ ok: z.literal(false), why: z.string() }),
  ]);
  expect(manualOf(outcome)).toMatch(/ok = true:\n +value: .*\n +ok = false:\n +why: /);
});

test('two recursive shapes without names are told apart', () => {
  const Tree = v.object({ leaves: v.array(v.lazy(() => Leaf)) });
  const Leaf = v.object({
    next: v.optional(v.lazy(() => Leaf)),
    tree: v.optional(v.lazy(() => Tree)),
  });
  const facts = manualOf(v.lazy(() => Tree)).match(/the same shape.*/g);
  expect(facts).toEqual(['the same shape again', 'the same shape as x']);
});

test.each([
  ['elements', v.array(v.pipe(v.string(), v.description('One tag.'))), /each one:\n +One tag/],
  [
    'choices',
    v.union(['fast', 'slow'].map((word) => v.pipe(v.literal(word), v.description(`Be ${word}.`)))),
    /fast:\n +Be fast\.\n +slow:\n +Be slow\./,
  ],
])('the descriptions of %s are shown', (_, spec, pattern) => {
  expect(manualOf(spec)).toMatch(pattern);
});
