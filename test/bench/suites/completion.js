/** How long Tab takes where a shell's script answers by itself. */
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

const SIZES = [
  { size: '2 methods', count: 2, words: 'math ad', expected: 'add' },
  { size: '1,000 methods', count: 1000, words: 'math m99', expected: 'm999' },
];

export default async function completion() {
  const { [EMPTY_NODE]: empty } = await timeProcesses({});
  return SIZES.map(({ size, count, words, expected }) => {
    const times = staticTimes(createProject({ 'prog.js': programSource(count) }), words, expected);
    return {
      work: `Tab on a method, ${size}`,
      figures: { ...times, [EMPTY_NODE]: empty },
      unit: 'ms',
      ratio: Math.max(...Object.values(times)) / empty,
      of: 'an empty Node process',
      target: { under: 0.25 },
    };
  });
}
