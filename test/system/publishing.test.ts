// examples/ledger as a package, with the package.json and the tsconfig of docs/publishing.md.
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import {
  EXAMPLES,
  node,
  PACKAGE,
  projectWithInstall,
  shell,
  TSC,
  writeFiles,
} from '../support/projects.js';
import { readSamples } from './docs/read-samples.js';

const SETTINGS = readSamples(readFileSync(`${PACKAGE}/docs/publishing.md`, 'utf8'))
  .filter(({ file }) => file?.startsWith('ledger/'))
  .map(({ file, code }) => [file.replace('ledger/', ''), code.replace(/.*\n/, '')]);

/** Valid as TypeScript and as JavaScript. Each expected error shows that a type is not `any`. */
const USE = `
try {
  ledger.call('accounts.close', { code: '1100' });
} catch (error) {
  if (!ledger.isError(error, 'accounts.close', 'NotEmpty')) throw error;
  console.log(error.data.toFixed(), error instanceof mcbain.MethodError);
  // @ts-expect-error the data is a number
  error.data.length;
}
// @ts-expect-error the code is missing
console.log(ledger.safeCall('accounts.get', {}).error?.code);
console.log(mcbain.methodsOf(ledger).accounts.get({ code: '1100' }).name);

const firm = mcbain.createApi({ name: 'Firm', topics: { Books: ledger } });
console.log(firm.call('books.journal.reverse', { id: 1, day: '2026-03-01' }).memo);
// @ts-expect-error an account has no such key
firm.call('books.accounts.get', { code: '1100' }).title;
const { error } = firm.safeCall('books.accounts.get', { code: '9999' });
console.log(firm.isError(error, 'books.accounts.get', 'NoSuchAccount') && error.data);
`;
const PROGRAMS = {
  'esm.ts': `import ledger from 'ledger';\nimport * as mcbain from 'mcbain';${USE}`,
  'plain.js': `import ledger from 'ledger';\nimport * as mcbain from 'mcbain';${USE}`,
  'common.cjs': `const { default: ledger } = require('ledger');\nconst mcbain = require('mcbain');${USE}`,
};

async function output(script, cwd) {
  const { code, stdout, stderr } = await shell(script, { cwd });
  expect(code, `${script}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

let author: string;
let cwd: string;

beforeAll(async () => {
  author = projectWithInstall(Object.fromEntries(SETTINGS));
  cpSync(`${EXAMPLES}/ledger`, `${author}/src`, { recursive: true });
  await output(`ln -s ${TSC[7]} node_modules/.bin/tsc && npm pack`, author);
  cwd = projectWithInstall({
    ...PROGRAMS,
    'package.json': { type: 'module', dependencies: { ledger: '^1.0.0' } },
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        types: ['node'],
        strict: true,
        checkJs: true,
        noEmit: true,
        skipLibCheck: true,
      },
    },
  });
  mkdirSync(`${cwd}/node_modules/ledger`);
  await output(
    `tar xf ${author}/ledger-1.0.0.tgz -C node_modules/ledger --strip-components 1`,
    cwd,
  );
});

test.each(Object.keys(PROGRAMS))('%s calls it, catches its errors and mounts it', async (file) => {
  expect(await node([file], { cwd })).toEqual({
    code: 0,
    stdout: '500000 true\nBadRequest\nBank\nReverses entry 1\n9999\n',
    stderr: '',
  });
});

test.each(Object.keys(TSC))('TypeScript %s has its types in each of those', async (version) => {
  expect(await node([TSC[version]], { cwd })).toMatchObject({ code: 0, stdout: '' });
});

test("an editor shows the JSDoc of a method's key", () => {
  const file = `${cwd}/esm.ts`;
  const service = ts.createLanguageService({
    fileExists: ts.sys.fileExists,
    readFile: ts.sys.readFile,
    getCurrentDirectory: () => cwd,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFileSync(path, 'utf8')),
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const hover = service.getQuickInfoAtPosition(file, PROGRAMS['esm.ts'].indexOf('get({'));
  expect(ts.displayPartsToString(hover.documentation)).toBe('Finds an account by its code.');
});

test('the command finds it among the dependencies', async () => {
  expect(await output('npx mcbain describe Ledger', cwd)).toContain('Double-entry bookkeeping');
  expect(await output('npx mcbain call Ledger accounts.get 1100', cwd)).toContain('Bank');
});

test('its author is stopped before a breaking release', async () => {
  await output('npx mcbain describe --out released.json', author);
  const check = 'npx mcbain test --api src/index.ts && npx mcbain diff released.json src/index.ts';
  await output(check, author);
  const index = readFileSync(`${author}/src/index.ts`, 'utf8');
  writeFiles(author, { 'src/index.ts': index.replace(', Amounts: amounts', '') });
  expect(await shell(check, { cwd: author })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('amounts: the topic is removed'),
  });
});
