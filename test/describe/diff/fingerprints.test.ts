import { diffManifests, toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import { apiOf, echo } from '../../support/apis.js';

/** The check is made from text, which no formatter or compiler has touched. */
const manifestOf = (source) =>
  toManifest(apiOf(echo({ x: { validate: new Function(`return ${source}`)() } })));
const levels = (before, after) =>
  diffManifests(manifestOf(before), manifestOf(after)).map(({ level }) => level);

test.each([
  ['n => (n + 1) * 2 > 5', 'n => n + 1 * 2 > 5'],
  ['n => n - (1 - n)', 'n => n - 1 - n'],
  ['n => !(n && n.a)', 'n => !n && n.a'],
  ['n => (n.a || n.b) && n.c', 'n => n.a || n.b && n.c'],
  ['n => (n.a ? 1 : 2) ? 3 : 4', 'n => n.a ? 1 : 2 ? 3 : 4'],
  ['n => (-n).a', 'n => -n.a'],
  ['n => n.trim()', 'n => n.trim'],
  ['n => f(g(n), 1)', 'n => f(g(n, 1))'],
  ['n => n !== "a b"', 'n => n !== "ab"'],
  ['n => n === "1"', 'n => n === 1'],
  ['n => n.includes(";")', 'n => n.includes("\'")'],
  ['n => /(ab)+ /.test(n)', 'n => /ab+/.test(n)'],
  [`n => \`a \${n}\` < "b"`, `n => \`a\${n}\` < "b"`],
  ['n => /[/]"  a/.test(n)', 'n => /[/]" a/.test(n)'],
])('%s differs from %s', (before, after) => expect(levels(before, after)).toEqual(['review']));

test.each([
  ['(n) => n > 1', 'n=>n>1'],
  ['(n) => (\n  n > 1\n)', 'n => n > 1'],
  ['n => (n.a && n.b) || (n % 2) === 0', 'n => n.a && n.b || n % 2 === 0'],
  ['n => (n ? 1 : 2)', 'n => n ? 1 : 2'],
  ['n => { return (n > 1); }', 'n => { return n > 1 }'],
  ["n => n === 'it\\'s é'", 'n => n === "it\'s \\xE9"'],
  ['n => n === `a`', 'n => n === "a"'],
  ['n => [1, 2,].includes(n,) /* few */', 'n => [1, 2].includes(n)'],
  ['n => /* big */ n > 1_000', 'n => n > 1e3'],
  ['n => n / 2 > n / 3', 'n => n/2 > n/3'],
  [`n => \`\${ { a: n }.a } b\` > ""`, `n => \`\${({a:n}).a} b\`>""`],
  ['n => n.some((one) => (one).a)', 'n => n.some(one => one.a)'],
])('%s is the same as %s', (before, after) => expect(levels(before, after)).toEqual([]));
