// Each page's TypeScript samples are type-checked and run, and its console samples are replayed.
// A sample that starts with `// name.ts` is that file; the rest of a page is one module, in order.
// `expression; // => value` is an assertion. After `<!-- not run -->`, a sample is only type-checked.
import { chmodSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, node, projectWith, ROOT, shell, TSC } from '../../support/projects.js';

const PAGES = ['README.md', ...readdirSync(`${ROOT}/docs`).map((name) => `docs/${name}`)];
const PACKAGES = ['zod', 'arktype', 'hono', 'express', '@types/express', 'vitest'];
const JITI = `${ROOT}/node_modules/jiti/lib/jiti-cli.mjs`;

function samplesOf(page) {
  const blocks = readFileSync(`${ROOT}/${page}`, 'utf8').matchAll(
    /(<!-- not run -->\n+)?```(\w+)\n(.*?)```/gs,
  );
  return Array.from(blocks, ([, skipped, language, code]) => {
    const file = /^(?:\/\/|#) ([\w/.-]+\.\w+)\n/.exec(code)?.[1];
    return { runs: !skipped, language, code, file };
  });
}

function projectOf(samples) {
  const loose = samples.filter(({ language, file }) => language === 'ts' && !file);
  const asserted = (code) => code.replace(/^( *)(\S.*); \/\/ => (.+)$/gm, '$1same($2, $3);');
  const cwd = projectWith(
    {
      ...Object.fromEntries(
        samples.filter(({ file }) => file).map(({ file, code }) => [file, code]),
      ),
      'checked.ts': `${loose.map(({ code }) => code).join('\n')}\nexport {};`,
      'run.ts': `import { deepEqual as same } from 'node:assert';
        ${loose.map(({ code, runs }) => (runs ? asserted(code) : '')).join('\n')}`,
      'bin/mcbain': `#!/bin/sh\nexec node ${BIN} "$@"`,
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'nodenext',
          noEmit: true,
          skipLibCheck: true,
          types: ['node'],
        },
        exclude: ['run.ts', 'examples'],
      },
    },
    PACKAGES,
  );
  chmodSync(`${cwd}/bin/mcbain`, 0o755);
  cpSync(`${ROOT}/examples`, `${cwd}/examples`, { recursive: true });
  return cwd;
}

test.each(PAGES)('%s', async (page) => {
  const samples = samplesOf(page);
  const cwd = projectOf(samples);
  const env = {
    PATH: `${cwd}/bin:${process.env.PATH}`,
    HOME: cwd,
    XDG_CONFIG_HOME: cwd,
    XDG_STATE_HOME: cwd,
  };
  for (const { code } of samples.filter(({ language, runs }) => language === 'console' && runs)) {
    for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const result = await shell(`{ ${command.replace('npx ', '')}\n} 2>&1`, { cwd, env });
      expect(result.stdout.trimEnd(), command).toBe(output.trimEnd());
    }
  }
  if (!samples.some(({ language }) => language === 'ts')) return;
  expect(await node([TSC[7]], { cwd })).toMatchObject({ code: 0, stdout: '' });
  expect(await node([JITI, 'run.ts'], { cwd, env })).toMatchObject({ code: 0, stderr: '' });
});
