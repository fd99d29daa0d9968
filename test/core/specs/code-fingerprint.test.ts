import { expect, test } from 'vitest';
import { codeFingerprint } from '../../../src/core/specs/code-fingerprint.js';

const isSame = (one, other) => codeFingerprint(`run${one}`) === codeFingerprint(`run${other}`);

test.each([
  ['comments', '(a){return a}', '(a){ // why\n /* so */ return a}'],
  ['layout', '(a){f(a,{b:1})}', '(a) {\r\n  f(a, { b: 1, },);\r\n}'],
  ['quotes', '(a){f("x","y")}', "(a){f('x',`y`)}"],
  ['variables', '(a){let b=a,c=b;f({a:a},c)}', '(one){let a=one,two=a;f({a:one},two)}'],
  ['a shorthand', '(key){f({key})}', '(a){f({key:a})}'],
  ['a name used again', '(a){for(let b of a){g(b)}f()}', '(a){for(let f of a){g(f)}f()}'],
])('code is the same with other %s', (_, one, other) => expect(isSame(one, other)).toBe(true));

test.each([
  ['variable', '(a,b){return a.issues}', '(a,b){return b.issues}'],
  ['order of parameters', '(a,b){return a}', '(b,a){return a}'],
  ['property', '(a){return a.b}', '(a){return a.c}'],
  ['key', '(a){f({a})}', '(b){f({b})}'],
  ['global', '(a){return isNaN(a)}', '(a){return isFinite(a)}'],
  ['space in a string', "(a){f('a b')}", "(a){f('ab')}"],
  ['text that looks like a comment', '(a){f("//",1)}', '(a){f("//",2)}'],
  ['operator', '(a,b){a++ + b}', '(a,b){a + ++b}'],
  ['line break after return', '(a){return a}', '(a){return\na}'],
  ['line break in a comment after return', '(a){return a}', '(a){return /*\n*/ a}'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the source of a template
  ['variable in a template', '(a,b){f(`${a}`)}', '(a,b){f(`${b}`)}'],
])('code differs by another %s', (_, one, other) => expect(isSame(one, other)).toBe(false));
