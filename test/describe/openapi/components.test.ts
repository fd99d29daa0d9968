import { type } from 'arktype';
import { provide } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo } from '../../support/apis.js';
import { checkedDocument } from '../../support/openapi.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const titled = (title, schema) => v.pipe(schema, v.title(title));
const both = (name, spec) =>
  provide(name)
    .param('x', spec)
    .returns(spec)
    .callback(({ x }) => x);
const documentOf = (...methods) => checkedDocument(apiOf(methods));
const namesOf = ({ components }) =>
  Object.keys(components.schemas).filter((name) => name !== 'Problem');
const inputOf = ({ paths }, name) =>
  paths[`/t/${name}`].post.requestBody.content['application/json'].schema.properties.x;
const resultOf = ({ paths }, name) =>
  paths[`/t/${name}`].post.responses[200].content['application/json'].schema;

describe.each([
  ['v.title', titled('User', v.object({ name: v.string() })), v.array],
  ["Zod's id", z.object({ name: z.string() }).meta({ id: 'User', title: 'A user' }), z.array],
  ["Zod's title", z.object({ name: z.string() }).meta({ title: 'User' }), z.array],
  [
    "ArkType's title",
    type({ name: 'string' }).configure({ title: 'User' }, 'self'),
    (one) => one.array(),
  ],
])('a schema named by %s', (_, User, arrayOf) => {
  test('stands once', async () => {
    const document = await documentOf(both('one', User), both('all', arrayOf(User)));
    expect(namesOf(document)).toEqual(['User']);
    expect(document.components.schemas.User.properties).toEqual({ name: { type: 'string' } });
    expect([inputOf(document, 'one'), resultOf(document, 'one')]).toEqual([
      ref('User'),
      ref('User'),
    ]);
    expect(resultOf(document, 'all')).toEqual({ type: 'array', items: ref('User') });
  });
});

test('a default or a description of one use stays beside its reference', async () => {
  const Name = v.pipe(v.string(), v.title('Name'), v.description('A name.'));
  const document = await documentOf(
    both('a', v.nullable(Name)),
    provide('b')
      .param('x', v.optional(Name, 'Ann'), { description: 'Who.' })
      .returns(Name)
      .callback(() => ''),
  );
  expect(namesOf(document)).toEqual(['Name']);
  expect(document.components.schemas.Name).toEqual({
    type: 'string',
    title: 'Name',
    description: 'A name.',
  });
  expect(inputOf(document, 'b')).toEqual({ ...ref('Name'), default: 'Ann', description: 'Who.' });
  expect(resultOf(document, 'a').anyOf).toEqual([ref('Name'), { type: 'null' }]);
});

test('an input that differs from the output gets a name of its own', async () => {
  const User = titled('User', v.object({ role: v.optional(v.string(), 'guest') }));
  const Team = titled('Team', v.object({ lead: User }));
  const document = await documentOf(both('m', Team));
  const { schemas } = document.components;
  expect(namesOf(document)).toEqual(['Team', 'TeamInput', 'User', 'UserInput']);
  expect([schemas.User.required, schemas.UserInput.required]).toEqual([['role'], undefined]);
  expect([schemas.Team.properties.lead, schemas.TeamInput.properties.lead]).toEqual([
    ref('User'),
    ref('UserInput'),
  ]);
  expect(namesOf(await documentOf(echo({ x: User })))).toEqual(['User']);
});

test('of different schemas with one title, the later ones are named by their place', async () => {
  const [text, count] = [titled('Id', v.string()), titled('Id', v.number())];
  const document = await documentOf(both('a', text), both('b', count), both('c', count));
  expect(namesOf(document)).toEqual(['Id', 'Id.t.b.result']);
  expect(inputOf(document, 'c')).toEqual(ref('Id.t.b.result'));
  expect(document.components.schemas['Id.t.b.result'].type).toBe('number');
});

test("an author's names win over generated ones", async () => {
  const document = await documentOf(
    both('a', titled('User', v.object({ role: v.optional(v.string(), 'guest') }))),
    both('b', titled('UserInput', v.boolean())),
    both('c', titled('Problem', v.number())),
  );
  const { UserInput, Problem, Problem_2 } = document.components.schemas;
  expect([UserInput.type, Problem.type, Problem_2.type]).toEqual(['boolean', 'number', 'object']);
  expect(inputOf(document, 'a')).toEqual(ref('User.t.a.x'));
});

test('a recursive schema refers to its own name', async () => {
  const Tree = titled('Tree', v.object({ children: v.array(v.lazy(() => Tree)) }));
  const Node = z
    .object({
      get next() {
        return Node.optional();
      },
    })
    .meta({ id: 'Node' });
  const document = await documentOf(both('a', Tree), both('b', v.array(Tree)), both('c', Node));
  const { schemas } = document.components;
  expect(namesOf(document)).toEqual(['Node', 'Tree']);
  expect([schemas.Tree.properties.children.items, schemas.Node.properties.next]).toEqual([
    ref('Tree'),
    ref('Node'),
  ]);
});

test('a large schema is the same inline and where a manifest shares it', async () => {
  const wide = v.object(
    Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`k${n}`, v.string()])),
  );
  const Big = titled('Big', v.object({ wide }));
  const document = await documentOf(
    both('a', Big),
    both('b', v.object({ one: Big, two: Big, wide })),
  );
  expect(namesOf(document).filter((name) => name.startsWith('Big'))).toEqual(['Big']);
  expect(resultOf(document, 'b').properties).toMatchObject({ one: ref('Big'), two: ref('Big') });
});

test('generated names do not move when a method is added', async () => {
  const list = () => {
    const List = v.object({ next: v.optional(v.lazy(() => List)) });
    return List;
  };
  const alone = namesOf(await documentOf(both('m', list())));
  expect(alone).toEqual(['t.m.result.shape1', 't.m.x.shape1']);
  expect(namesOf(await documentOf(both('a', list()), both('m', list())))).toEqual(
    expect.arrayContaining(alone),
  );
});

describe('a variant', () => {
  test.each([
    v.variant('kind', [
      titled('Cat', v.object({ kind: v.literal('cat') })),
      v.object({ kind: v.picklist(['dog', 'wolf']) }),
    ]),
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('cat') }).meta({ id: 'Cat' }),
      z.object({ kind: z.enum(['dog', 'wolf']) }),
    ]),
  ])('maps each tag to a component (%#)', async (Pet) => {
    const [cat, dog] = [ref('Cat'), ref('t.m.result.dog')];
    expect(resultOf(await documentOf(both('m', Pet)), 'm')).toEqual({
      oneOf: [cat, dog],
      discriminator: {
        propertyName: 'kind',
        mapping: { cat: cat.$ref, dog: dog.$ref, wolf: dog.$ref },
      },
    });
  });

  test('with a name gives it to its options, also if it is recursive', async () => {
    const Term = titled(
      'Term',
      v.variant('op', [
        v.object({ op: v.literal('one') }),
        v.object({ op: v.literal('not'), of: v.lazy(() => Term) }),
      ]),
    );
    const document = await documentOf(both('a', Term), both('b', v.optional(Term)));
    expect(namesOf(document)).toEqual(['Term', 'Term.not', 'Term.one']);
    expect(resultOf(document, 'b')).toEqual(ref('Term'));
  });

  test.each([
    ['overlap', v.literal('a'), v.picklist(['a', 'b'])],
    ['are no strings', v.literal(1), v.literal(2)],
    ['are optional', v.literal('a'), v.optional(v.literal('b'))],
  ])('whose tags %s stays a plain union', async (_, one, other) => {
    const union = v.union([v.object({ kind: one }), v.object({ kind: other })]);
    expect(Object.keys(inputOf(await documentOf(both('m', union)), 'm'))).toEqual(['anyOf']);
  });
});
