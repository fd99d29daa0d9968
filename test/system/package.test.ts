import { cpSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { EXAMPLES, folderWith, ROOT, shell, TSC } from '../support/projects.js';

async function succeed(script, cwd) {
  const result = await shell(script, { cwd });
  expect(result.code, `${script}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

const clone = folderWith();
beforeAll(async () => {
  await succeed(
    `git -C ${ROOT} ls-files -z --cached --others --exclude-standard | tar -C ${ROOT} --null --ignore-failed-read -T - -c | tar -x
     git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm test
     npm ci --prefer-offline && npm pack --ignore-scripts && mv mcbain-*.tgz mcbain.tgz`,
    clone,
  );
});

test('a fresh clone runs the main job', async () => {
  expect(await succeed('npm start', clone)).toContain(
    "5\n{ two: [ 'required(1)' ] }\nMyAPI.Math\n",
  );
  expect(await succeed('npx mcbain describe MyAPI.Math', clone)).toContain(
    'one: required, integer',
  );
});

test('a fresh clone runs its tests', async () => {
  expect(await succeed('NO_COLOR=1 npm test -- test/core/errors', clone)).toMatch(
    /Tests +\d+ passed/,
  );
});

test('the package is clean under publint and arethetypeswrong', async () => {
  await succeed('npx publint --strict mcbain.tgz && npx attw --profile esm-only mcbain.tgz', clone);
  expect(readFileSync(`${clone}/package-lock.json`, 'utf8')).not.toContain('"resolved"');
});

test.each([
  ['the tarball', () => `${clone}/mcbain.tgz`],
  ['git', () => `git+file://${clone}`],
])('a project installs it from %s', { timeout: 300_000 }, async (_, source) => {
  const { exports } = JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8'));
  const entries = Object.keys(exports).filter((path) => !path.endsWith('.json'));
  const cwd = folderWith({
    'package.json': { type: 'module' },
    'src/entries.ts': entries.map((path) => `import 'mcbain${path.slice(1)}';`).join('\n'),
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        types: ['node'],
        rootDir: 'src',
        outDir: 'out',
      },
    },
  });
  cpSync(`${EXAMPLES}/my-api`, `${cwd}/src/my-api`, { recursive: true });
  const install = 'npm install mcbain valibot'.replace('mcbain', source);
  await succeed(`${install} @types/node@26 --prefer-offline`, cwd);
  await succeed(`node ${TSC[7]} && node ${TSC[5]} && node out/entries.js`, cwd);
  expect(await succeed('node out/my-api/main.js', cwd)).toBe("5\n{ two: [ 'required(1)' ] }\n");
  expect(await succeed('npx mcbain describe MyAPI.Math', cwd)).toContain('Return type: integer');
});
