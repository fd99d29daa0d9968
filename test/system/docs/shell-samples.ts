import { ok, strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, ROOT, shell } from '../../support/projects.js';
import { serverProcess } from '../../support/servers.js';

const SHOWN_URL = 'http://127.0.0.1:3000';
const SHOWS_EXIT_CODE = /; echo \$\?$/;

/** What a terminal would show. A failure anywhere in the line counts, in a pipe or before a `;` too. */
export async function outputOf(command, place) {
  const script = `set -e; exec 2>&1; ${command.replace(SHOWS_EXIT_CODE, '')}`;
  const { code, stdout } = await shell(script, place);
  if (SHOWS_EXIT_CODE.test(command)) return `${stdout}${code}\n`;
  strictEqual(
    code,
    0,
    `${command}\nexited with ${code}. If it should, add "; echo $?".\n${stdout}`,
  );
  return stdout;
}

export async function replayConsole({ code, notes }, place) {
  ok(code.startsWith('$ '), 'a console sample starts with "$ "');
  const server =
    notes.serving &&
    (await serverProcess([BIN, 'serve', ...notes.serving.split(' '), '--port', '0'], place));
  ok(server || !code.includes(SHOWN_URL), `${SHOWN_URL} needs the note "serving: …"`);
  const session = server ? code.replaceAll(SHOWN_URL, server.url) : code;
  for (const [, command, output] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
    strictEqual(await outputOf(command, place), output);
  server?.child.kill();
}

/** Commands that need a clone or a registry are run by a system test, which must hold each of them. */
export function checkRunElsewhere({ code, notes }) {
  ok(notes['run by'], 'make it a console sample, or add the note "run by: <test file>"');
  const test = readFileSync(join(ROOT, notes['run by']), 'utf8');
  for (const command of code.replace(/(^| )#.*/gm, '').split(/&&|\n/))
    ok(test.includes(command.trim()), `${notes['run by']} does not run ${command.trim()}`);
}
