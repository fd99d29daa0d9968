import { ok, strictEqual } from 'node:assert';
import { chmodSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { parse as parseYaml } from 'yaml';
import { jetStreamBroker, workerProcess } from '../../support/broker.js';
import { BIN, EXAMPLES, mcbain, projectWith, ROOT, writeFiles } from '../../support/projects.js';
import { readSamples } from './read-samples.js';
import { checkRunElsewhere, outputOf, replayConsole } from './shell-samples.js';
import {
  checkReports,
  checkTypes,
  runModule,
  writeInstrumentedFiles,
} from './typescript-samples.js';

const SHOWN_BROKER = 'nats://127.0.0.1:4222';
const PACKAGES = [
  'zod',
  'arktype',
  'hono',
  'fastify',
  'pino',
  '@tanstack/react-query',
  'express',
  '@types/express',
  'vitest',
  '@libsql/client',
  'drizzle-orm',
  'jose',
  'pg',
  'pg-boss',
  '@electric-sql/pglite',
  '@types/pg',
  'ioredis',
  'rate-limiter-flexible',
  '@nats-io/jetstream',
  '@nats-io/transport-node',
  '@opentelemetry/api',
  '@opentelemetry/context-async-hooks',
  '@opentelemetry/sdk-trace',
  '@modelcontextprotocol/server',
];

function checkFolders({ code, notes }) {
  ok(notes.folders, 'a text block needs the note "output of: <command>" or "folders"');
  const paths = ['src', 'cli', 'test', 'examples', 'scripts', 'docs'].flatMap((top) => [
    `/${top}/`,
    ...readdirSync(`${ROOT}/${top}`, { recursive: true }).map((path) => `/${top}/${path}/`),
  ]);
  const named = code.match(/(?<![\w./-])[\w./-]+\/(?![\w.-])/g);
  ok(named, 'it names no folder');
  for (const folder of named)
    ok(
      paths.some((path) => path.endsWith(`/${folder}`)),
      `there is no folder ${folder}`,
    );
}

/** A program must be able to read the sample as its config file. */
async function checkConfigFile({ code }) {
  const cwd = projectWith({ 'sample.conf': code });
  const args = ['call', '--api', `${EXAMPLES}/my-api`, 'math.add', '--one=1', '--two=2'];
  const result = await mcbain([...args, '--config-path', 'sample.conf'], {
    cwd,
    env: { HOME: cwd },
  });
  strictEqual(result.code, 0, result.stderr);
}

/** For each language, the note that it takes and its check. TypeScript is checked a page at a time. */
const LANGUAGES = {
  ts: { note: 'not run' },
  console: { note: 'serving', check: replayConsole },
  sh: { note: 'run by', check: checkRunElsewhere },
  text: { note: 'folders', check: checkFolders },
  json: { check: (sample) => JSON.parse(contentOf(sample)) },
  yaml: { check: ({ code }) => parseYaml(code) },
  ini: { check: checkConfigFile },
};

/** JSON has no comments, so the line that names the file is left out. */
const contentOf = ({ code, file, language }) =>
  file && language === 'json' ? code.slice(code.indexOf('\n') + 1) : code;

async function checkSample(sample, place) {
  const { code, language } = sample;
  const { working, ...notes } = sample.notes;
  if (working) {
    ok(place.broker, `the note "working" needs a page that shows ${SHOWN_BROKER}`);
    await workerProcess(place.broker, ['--api', ...working.split(' ')], place);
  }
  if (notes['output of']) return strictEqual(await outputOf(notes['output of'], place), code);
  if (notes['run by'] && sample.file) {
    const runner = readFileSync(`${ROOT}/${notes['run by']}`, 'utf8');
    return ok(runner.includes(`'${sample.file}'`), `${notes['run by']} lacks ${sample.file}`);
  }
  ok(Object.hasOwn(LANGUAGES, language), `nothing checks the language "${language}"`);
  const { note, check } = LANGUAGES[language];
  for (const given of Object.keys(notes))
    ok(given === note, `the note "${given}" does not go with ${language}`);
  await check?.(sample, place);
}

/** A project of the reader's, with mcbain installed and a copy of the examples. */
function createProject() {
  const cwd = projectWith(
    {
      'bin/mcbain': `#!/bin/sh\nexec node ${BIN} "$@"`,
      'bin/npx': '#!/bin/sh\nexec "$@"',
      'bin/vitest': `#!/bin/sh\nexec node ${ROOT}/node_modules/vitest/vitest.mjs "$@"`,
    },
    PACKAGES,
  );
  for (const name of ['mcbain', 'npx', 'vitest']) chmodSync(`${cwd}/bin/${name}`, 0o755);
  cpSync(`${EXAMPLES}`, `${cwd}/examples`, { recursive: true });
  const PATH = `${cwd}/bin:${process.env.PATH}`;
  return { cwd, env: { PATH, HOME: cwd, XDG_CONFIG_HOME: cwd, XDG_STATE_HOME: cwd } };
}

/** Rejects at the first sample that is wrong or cannot be checked. samples.test.ts has the conventions. */
export async function checkPage(markdown) {
  const url = markdown.includes(SHOWN_BROKER) ? (await jetStreamBroker()).url : undefined;
  const samples = readSamples(url ? markdown.replaceAll(SHOWN_BROKER, url) : markdown);
  const typescript = samples.filter(
    ({ language, notes }) => language === 'ts' && !notes['output of'] && !notes['run by'],
  );
  const place = { ...createProject(), broker: url };
  for (const sample of samples.filter(({ file }) => file))
    writeFiles(place.cwd, { [sample.file]: contentOf(sample) });
  writeInstrumentedFiles(typescript, place);
  for (const sample of samples) {
    await checkSample(sample, place).catch((error) => {
      throw new Error(`line ${sample.line}: ${error.message}`);
    });
  }
  await runModule(typescript, place);
  checkReports(typescript, place);
  ok(
    samples.some(
      ({ language, notes }) =>
        language === 'console' || notes['output of'] || (language === 'ts' && !notes['not run']),
    ),
    'the page has no sample that runs',
  );
  await checkTypes(typescript, place);
}
