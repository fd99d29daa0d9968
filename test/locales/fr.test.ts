import { fileURLToPath } from 'node:url';
import fr from 'mcbain/locales/fr';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { checkTranslations, PLACEHOLDER } from '../../src/core/declare/translations.js';
import { ruleMessage } from '../../src/core/validate/rule-messages.js';
import { Translator } from '../../src/text/language/translator.js';
import { EVERY_CASE, issuesOf } from '../support/every-rule.js';
import { readSources } from '../support/import-graph.js';

/** Where the texts for a program's users and an API's callers are written. */
const FOR_USERS =
  /^(cli\/(program\/(?!remote)|terminal)|src\/(argv|endpoint|schemas|text|describe\/(manual|openapi)|transports\/(http|json-rpc|socket\/server\/(handshake|session)|nats\/worker))|src\/core\/(api\/missing|call\/runner))/;

/** How those texts start that only an API's owner reads, in a log or as a fault, or that are no prose. */
const FOR_OWNERS = [
  ...['Cannot serve', 'A value was thrown', 'Caused by', 'An object that is'],
  ...[
    'The setup of',
    'routeErrors.format',
    'The result of',
    'The call only completed',
    'The server shut down',
  ],
  ...[
    'The body was read',
    'set a cookie after',
    '. Call it with {',
    'The MCP SDK',
    'The status of an error',
  ],
  ...[
    'A stream that starts',
    'The download failed',
    'A result cannot be a Response',
    'The path of a socket',
    'Other middleware has',
  ],
  ...[
    'The reply cannot',
    'it had not ended',
    'The shutdown cut off',
    'The caller has gone',
    'The manifest',
  ],
  ...[
    'The particulars of',
    'The page has no',
    'a theme is a name',
    'the style of',
    'the command has ended',
  ],
  ...['no header', 'unknown line', 'unknown type', 'The undo step', 'it holds a'],
  ...[
    "'use strict'",
    'mcbain call',
    'Basic realm',
    'default-src',
    '$ref',
    ':scope',
    '.curl',
    '.large',
  ],
  ...['The frame is over', 'A frame must be', 'A message needs a whole', 'A call with that'],
  ...['status failed', 'bold red'],
];

/** The reasons that Node gives for a file that cannot be read. */
const FROM_NODE = ['no such file or directory', 'permission denied'];

const callee = (node) => (ts.isCallExpression(node) ? node.expression.getText() : '');

/** Each string of a file, as the fixed parts between its `${}`, and whether `say` looks it up. */
function stringsOf([path, source]) {
  const found = [];
  function visit(node) {
    if (ts.isImportDeclaration(node) || /^(throwDefinitionError|check[A-Z]\w*)$/.test(callee(node)))
      return;
    const parts = ts.isTemplateExpression(node)
      ? [node.head, ...node.templateSpans.map(({ literal }) => literal)]
      : ts.isStringLiteralLike(node) && [node];
    if (parts) {
      const { parent } = node;
      const isKey =
        (/^(say|sayLabel|heading)$/.test(callee(parent)) &&
          parent.arguments[0] === node &&
          parts.length === 1) ||
        (path.includes('/manual/') &&
          ts.isPropertyAssignment(parent) &&
          parent.name.getText() === 'title');
      const texts = parts.map(({ text }) => text);
      // Of markup, only what stands between tags is text.
      const isMarkup = ts.isTaggedTemplateExpression(parent);
      const between = () => texts.join('<>').match(/(?<=>)[^<>"=]+(?=<)/g) ?? [];
      found.push({
        path,
        isKey: isKey && FOR_USERS.test(path),
        parts: isMarkup ? between() : texts,
      });
    }
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true));
  return found;
}

const root = fileURLToPath(new URL('../..', import.meta.url));
const strings = Object.entries(readSources(root, ['src', 'cli']))
  .filter(([path]) => !path.startsWith('src/locales/'))
  .flatMap(stringsOf);
const wordsOf = (text) =>
  text
    .replace(PLACEHOLDER, ' ')
    .match(/[A-Za-z]+/g)
    ?.join(' ') ?? '';
const issues = [
  ...EVERY_CASE.flatMap(([, spec, value]) => issuesOf(spec, value)),
  ...['exclusive', 'together', 'at_least_one', 'max_depth'].map((rule) => ({
    rule: `${rule}(5)`,
    message: ruleMessage(rule, 5, ''),
  })),
  ...['not_length', 'exact_length'].map((rule) => ({
    rule: `${rule}(2)`,
    message: ruleMessage(rule, 2, 'key'),
  })),
];

function missingFrom(catalogue) {
  const translator = new Translator('fr', [catalogue]);
  const known = Object.keys(catalogue).map(wordsOf).join('\n');
  const prose = strings
    .filter(
      ({ path, parts }) =>
        FOR_USERS.test(path) &&
        !FOR_OWNERS.some((start) => parts.join('').trim().startsWith(start)),
    )
    .filter(({ parts }) =>
      parts.some(
        (part) => /\b[A-Za-z]+,? [a-z]{2,}\b/.test(part) && !known.includes(wordsOf(part)),
      ),
    );
  return [
    ...issues
      .filter((issue) => translator.issue(issue) === issue.message)
      .map(({ message }) => message),
    ...strings
      .filter(({ isKey, parts }) => isKey && !Object.hasOwn(catalogue, parts[0]))
      .map(({ parts }) => parts[0]),
    ...prose.map(({ parts }) => parts.join('…')),
  ];
}

const pieces = new Set(strings.flatMap(({ parts }) => parts.map(wordsOf)));

/** Whether the words are a run of the source's strings, as in a message that is put together. */
function isWritten(words) {
  if (words.length === 0) return true;
  return words.some(
    (_, last) => pieces.has(words.slice(0, last + 1).join(' ')) && isWritten(words.slice(last + 1)),
  );
}

function staleIn(catalogue) {
  const isRule = (key) => {
    const alone = new Translator('fr', [{ [key]: 'found' }]);
    return issues.some((issue) => alone.issue(issue) === 'found');
  };
  return Object.keys(catalogue).filter(
    (key) =>
      !FROM_NODE.includes(key) &&
      !isWritten(wordsOf(key).split(' ').filter(Boolean)) &&
      !isRule(key),
  );
}

describe('the French catalogue', () => {
  test('is a valid one', () => {
    expect(() => checkTranslations('French', { fr })).not.toThrow();
    expect(Object.values(fr)).not.toContain('');
  });

  test('has every heading and message', () => {
    expect([...new Set(missingFrom(fr))]).toEqual([]);
  });

  test('has no key that the source has lost', () => {
    expect(staleIn(fr)).toEqual([]);
  });
});

describe('these checks find', () => {
  test.each(['Usage', 'Too many arguments.', 'must be a ULID'])('the lack of %s', (key) => {
    const { [key]: _, ...rest } = fr;
    expect(missingFrom(rest)).toContain(key);
  });

  test('a stale key', () => {
    const keys = ['Shows the whole version.', 'Too few arguments for {name}.'];
    expect(staleIn(Object.fromEntries(keys.map((key) => [key, 'x'])))).toEqual(keys);
  });
});
