/** An API with named, recursive and variant types. */
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';

const named = (title, schema, ...more) => v.pipe(schema, v.title(title), ...more);

const Degrees = named('Degrees', v.pipe(v.number(), v.minValue(-180), v.maxValue(180)));
const Point = named('Point', v.object({ x: Degrees, y: Degrees }), v.description('A position.'));
export const Place = named(
  'Place',
  v.object({
    name: v.string(),
    at: Point,
    entrance: v.optional(v.pipe(Point, v.description('Where to go in.'))),
    parts: v.optional(v.array(v.lazy(() => Place))),
  }),
  v.description('Somewhere with a name.'),
);
const Circle = named('Circle', v.object({ kind: v.literal('circle'), centre: Point }));
const Area = named(
  'Area',
  v.variant('kind', [
    Circle,
    v.object({ kind: v.literal('polygon'), corners: v.array(Point) }),
    v.object({ kind: v.literal('world') }),
  ]),
);

const find = provide('find')
  .description('Finds the places in an area.')
  .param('area', Area, { description: 'Where to look.' })
  .param('limit', v.optional(v.pipe(v.number(), v.integer()), 10))
  .param('since', v.optional(v.date()))
  .returns(v.array(Place))
  .example({ params: { area: { kind: 'world' } }, result: [] })
  .callback(async () => []);

const get = provide('get')
  .readonly()
  .route('GET /places/{name}')
  .param('name', 'string')
  .param('units', v.optional(v.picklist(['km', 'mi'])))
  .returns(v.nullable(Place))
  .throws('Moved', { status: 410, description: 'It is elsewhere.', data: Point })
  .example({ params: { name: "St Ann's / Old", units: 'km' }, result: null })
  .callback(() => null);

const walk = provide('walk')
  .deprecated('Use places.find.')
  .param('home', Place)
  .returns(Point)
  .callback(async function* () {});

const ping = provide('ping').callback(() => 'pong');

export default createApi({
  name: 'Atlas',
  topics: {
    Places: topic({ methods: [find, get, walk], topics: { Health: topic({ methods: [ping] }) } }),
  },
});
