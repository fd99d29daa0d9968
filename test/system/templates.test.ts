// Each template of `mcbain init`, installed by npm with the versions that it asks for.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import {
  folderWith,
  mcbain,
  PACKAGE_JSON,
  PROJECT,
  projectWith,
  run,
  shell,
  start,
} from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };

async function output(script, cwd) {
  const { code, stdout, stderr } = await shell(script, { cwd, env });
  expect(code, `${script}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A new project that has passed its tests and its type check. */
async function checkedProject(template) {
  const cwd = join(folderWith(), 'Corner Shop');
  expect(await mcbain(['init', cwd, '--template', template])).toMatchObject({ code: 0 });
  expect(readFileSync(`${cwd}/.gitignore`, 'utf8')).toContain('node_modules');
  await output(`npm install ${PROJECT}/mcbain-${PACKAGE_JSON.version}.tgz`, cwd);
  expect(await output('npm test && npm run check', cwd)).toMatch(/pass 3\n/);
  return cwd;
}

test.concurrent('a library is packed, and then imported and described by its user', async () => {
  const cwd = await checkedProject('library');
  expect(await output('npm start', cwd)).toContain('Divides one number by another.');
  await output('npm pack', cwd);
  const user = projectWith({
    'package.json': { type: 'module', dependencies: { 'corner-shop': '*' } },
    'main.ts': `import shop from 'corner-shop';
      const half: number = shop.call('math.divide', { top: 1, bottom: 2 });
      console.log(half);`,
  });
  const installed = 'node_modules/corner-shop';
  await output(
    `mkdir ${installed}; tar xf "${cwd}"/*.tgz -C ${installed} --strip-components 1`,
    user,
  );
  await output(`"${cwd}/node_modules/.bin/tsc" --noEmit --skipLibCheck --types node main.ts`, user);
  expect(await output('node main.ts', user)).toBe('0.5\n');
  expect((await mcbain(['describe', 'CornerShop.Math'], { cwd: user })).stdout).toContain('ByZero');
});

test.concurrent('a command-line program starts, and is built as one file', async () => {
  const cwd = await checkedProject('cli');
  expect(await output('npm start -s -- math divide 1 4', cwd)).toBe('0.25\n');
  await output('npm run build', cwd);
  const alone = folderWith();
  cpSync(`${cwd}/dist`, alone, { recursive: true });
  expect(await output('./corner-shop math divide 1 4; ./corner-shop --version', alone)).toMatch(
    /^0\.25\n.*0\.1\.0\n$/,
  );
});

test.concurrent("a server starts, also by its Dockerfile's steps as plain commands", async () => {
  const cwd = await checkedProject('server');
  const divide = async (url) => (await fetch(`${url}/math/divide?top=1&bottom=4`)).json();

  const npm = start('npm', ['start', '-s'], { cwd, env: { PORT: '0' }, detached: true });
  afterFile(() => process.kill(-npm.child.pid, 'SIGKILL'));
  await expect.poll(() => npm.output.stdout).toContain('\n');
  expect(await divide(npm.output.stdout.trim())).toBe(0.25);

  const image = folderWith();
  const dockerfile = readFileSync(`${cwd}/Dockerfile`, 'utf8');
  for (const [, step, words] of dockerfile.matchAll(/^(COPY|RUN) (.*)/gm)) {
    if (step === 'RUN') await output(words, image);
    else await output(`cp -r ${words.replace(/\S+$/, `${image}/$&`)}`, cwd);
  }
  const argvOf = (step) => JSON.parse(dockerfile.match(new RegExp(`^${step} (.*)`, 'm'))[1]);
  const server = await serverProcess(argvOf('CMD').slice(1), { cwd: image, env: { PORT: '0' } });
  expect(await divide(server.url)).toBe(0.25);

  const [command, ...args] = argvOf('HEALTHCHECK CMD');
  const health = () => run(command, args, { env: { PORT: new URL(server.url).port } });
  expect((await health()).code).toBe(0);
  server.child.kill('SIGTERM');
  expect((await server.done).code).toBe(0);
  expect((await health()).code).toBe(1);
});
