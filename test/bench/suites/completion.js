/** How long Tab takes: in a shell's script, and in the program. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { programSource } from '../program-source.js';
import { createProject } from '../project.js';
import { EMPTY_NODE, runNode, timeProcesses } from '../time-processes.js';

const TIMES = 50;

/** Each loads its script, and then prints the milliseconds of one answer, and the answer. `prog` is not in the PATH. */
const LOOPS = {
  bash: (
    words,
  ) => `source ./script; COMP_WORDS=(prog ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); COMP_LINE="prog ${words}"; COMP_POINT=\${#COMP_LINE}
    start=\${EPOCHREALTIME/[.,]}; for _ in {1..${TIMES}}; do _mcbain_prog prog "\${COMP_WORDS[COMP_CWORD]}" x; done
    echo "$(((\${EPOCHREALTIME/[.,]} - start) / ${TIMES}))e-3 \${COMPREPLY[*]}"`,
  // zsh matches only inside its line editor, so this times the script without that last step.
  zsh: (
    words,
  ) => `compdef() { :; }; _describe() { reply=($finished) }; zmodload zsh/datetime; source ./script; words=(prog ${words}); CURRENT=$#words; PREFIX=$words[-1]
    start=$EPOCHREALTIME; repeat ${TIMES} _mcbain_prog; echo $(((EPOCHREALTIME - start) * 1000 / ${TIMES})) $reply`,
  fish: (
    words,
  ) => `source ./script; set start (date +%s%N); for n in (seq ${TIMES}); set reply (complete -C 'prog ${words}'); end
    echo (math "($(date +%s%N) - $start) / 1000000 / ${TIMES}") $reply`,
};

function staticTimes(cwd, words, expected) {
  const entries = Object.entries(LOOPS).map(([shell, loop]) => {
    writeFileSync(
      `${cwd}/script`,
      runNode({ argv: ['prog.js', 'completion', shell], cwd, check: /prog/ }).stdout,
    );
    const [ms, ...answer] = execFileSync(shell, ['-c', loop(words)], {
      cwd,
      encoding: 'utf8',
    }).split(' ');
    assert(answer.join(' ').includes(expected), `${shell} answered ${answer}`);
    return [shell, Number(ms)];
  });
  return Object.fromEntries(entries);
}

export default async function completion() {
  const COMP_LINE = 'prog math add --one 1';
  const env = { COMP_LINE, COMP_POINT: String(COMP_LINE.length) };
  const sizes = Object.entries({ '2 methods': 2, '1,000 methods': 1000 }).map(([size, count]) => [
    size,
    {
      argv: ['prog.js'],
      cwd: createProject({ 'prog.js': programSource(count) }),
      env,
      check: /^10\n11\n$/,
    },
  ]);
  const { [EMPTY_NODE]: empty, ...times } = await timeProcesses(Object.fromEntries(sizes));
  const row = (work, figures, target) => ({
    work,
    figures: { ...figures, [EMPTY_NODE]: empty },
    unit: 'ms',
    ratio: Math.max(...Object.values(figures)) / empty,
    of: 'an empty Node process',
    target,
  });
  return sizes.flatMap(([size, { cwd }]) => [
    row(
      `Tab on a method, ${size}`,
      staticTimes(cwd, ...(size === '2 methods' ? ['math ad', 'add'] : ['math m99', 'm999'])),
      { under: 0.25 },
    ),
    row(`Tab on a completer, ${size}`, { mcbain: times[size] }, { atMost: 1.8 }),
  ]);
}
