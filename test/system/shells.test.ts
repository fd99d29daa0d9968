// Presses Tab in real shells, then Enter, and checks the arguments that the shell made of the line.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { run } from '../support/projects.js';
import { teaProject } from '../support/tea.js';

const SHELLS = {
  bash: ['bash --norc', 'eval "$(tea completion bash; mcbain completion bash)"'],
  'bash -C': ['bash --norc', 'complete -C tea tea; complete -C mcbain mcbain'],
  zsh: ['zsh -f', 'bindkey -e; eval "$(tea completion zsh; mcbain completion zsh)"'],
  fish: [
    'fish --no-config',
    'set fish_autosuggestion_enabled 0; tea completion fish | source; mcbain completion fish | source',
  ],
  tcsh: ['tcsh -f', 'eval "`tea completion tcsh`"; eval "`mcbain completion tcsh`"'],
};

const ODD = [
  'earl grey',
  "o'clock",
  'q"uote',
  'host:8080',
  'key=value',
  'me@home',
  'x$(touch ran)',
  'y`touch ran`',
  'grüner',
  'bang!it',
  'star*',
  'w\\x',
  'z$(>ran)`>ran`',
];

describe.each(Object.entries(SHELLS))('%s', (shell, [command, setUp]) => {
  const { cwd, env } = teaProject();
  const tmux = (...args) =>
    run('tmux', ['-u', '-S', `${cwd}/tmux`, '-f', '/dev/null', ...args], {
      cwd,
      env: { ...env, SHELL: '/bin/sh' },
    });
  const type = (keys) => tmux('send-keys', '-H', ...Buffer.from(keys).toString('hex').match(/../g));
  const screen = async () => (await tmux('capture-pane', '-p', '-J')).stdout;

  /** The keys are the arguments. The command is then swapped for one that writes them down. */
  async function press(keys, program = 'tea') {
    for (const name of ['args', 'started']) rmSync(`${cwd}/${name}`, { force: true });
    await type(`${program} ${keys}\x01./show \r`);
    await vi
      .waitUntil(() => existsSync(`${cwd}/args`), 15_000)
      .catch(async () => {
        const shown = await screen();
        await type('\x03');
        throw new Error(shown);
      });
    expect(existsSync(`${cwd}/ran`)).toBe(false);
    return readFileSync(`${cwd}/args`, 'utf8').split('\n').slice(1, -1);
  }

  beforeAll(async () => {
    // With these, fish does not go through every man page in the background.
    mkdirSync(`${cwd}/fish/generated_completions`, { recursive: true });
    writeFileSync(`${cwd}/show`, '#!/bin/sh\nprintf "%s\\n" "$@" >args.new && mv args.new args', {
      mode: 0o755,
    });
    await tmux('new-session', '-d', '-x', '150', '-y', '50', command);
    await type(`${setUp}; touch ready\r`);
    await vi.waitUntil(() => existsSync(`${cwd}/ready`), 30_000);
  });
  afterAll(() => tmux('kill-server'));

  test.each([
    ['p\tb\tg\t', 'pot brew green'],
    ['pot.br\t--cup\tl\t', 'pot.brew --cup-size large'],
    [
      '--quiet pot brew -s small --format=ya\tbl\t',
      '--quiet pot brew -s small --format=yaml black',
    ],
    ['pot brew --water s\t', 'pot brew --water still'],
  ])('%j is static', async (keys, line) => {
    expect((await press(keys)).join(' ')).toBe(line);
    expect(existsSync(`${cwd}/started`)).toBe(['bash -C', 'tcsh'].includes(shell));
  });

  // The third item names a shell that cannot do it. tcsh takes no blank from a program.
  const CASES = [
    ['pot brew black --side \tx', ['black', '--side', 'black-cake', 'x']],
    ['pot brew --home-city=O\t', ['--home-city=Oslo']],
    ['pot brew --config-profile m\t', ['--config-profile', 'morning']],
    ['pot brew green do\tl\tbr\t', ['green', 'docs/local/brief.md']],
    ['pot brew --log do\tl\tbe\t', ['--log', 'docs/local/best one.txt']],
    ['pot brew --notes docs/local/\t', ['--notes', 'docs/local/best one.txt'], 'tcsh'],
    ['pot brew --log my\t\tz', ['--log', 'my files/az']],
    ['pot brew --log ~/docs/local/br\t', ['--log', `${cwd}/docs/local/brief.md`]],
    ['pot brew --guest host:\t', ['--guest', 'host:8080']],
    ['pot brew --guest=key=v\t', ['--guest=key=value']],
    ['pot brew --blend me@\t', ['--blend', 'me@home']],
    ['pot brew --guest ea\tz', ['--guest', ...(shell === 'tcsh' ? ['earlz'] : ['earl grey', 'z'])]],
    ['pot brew --guest "earl g\t', ['--guest', 'earl grey'], 'tcsh'],
    ["pot brew --blend 'x$(\t", ['--blend', 'x$(touch ran)'], 'tcsh'],
    [
      `pot brew --guest grüner --blend o --side x${'\x02'.repeat(9)}\t`,
      ['--guest', 'grüner', '--blend', "o'clock", '--side', 'x'],
    ],
  ];
  test.each(CASES.filter(([, , unable]) => unable !== shell))('%j', async (keys, args) => {
    expect((await press(keys)).slice(2)).toEqual(args);
  });

  const odd = shell === 'tcsh' ? ODD.filter((word) => !word.includes(' ')) : ODD;
  test.each(['blend', 'guest'].flatMap((option) => ['', '"', "'"].map((quote) => [option, quote])))(
    'odd words for --%s %s',
    async (option, quote) => {
      const keys = odd.map((word) => `--${option} ${quote}${word[0]}\t`).join('');
      expect(
        (await press(`pot brew ${keys}`)).filter((_, index) => index > 2 && index % 2),
      ).toEqual(odd);
    },
  );

  // tcsh, and in part fish, sift the answers again by rules of their own.
  test.skipIf(shell === 'tcsh')('matching is loose', async () => {
    expect(await press('PO\tbrew GR\td/l/br\t')).toEqual([
      'pot',
      'brew',
      'green',
      'docs/local/brief.md',
    ]);
    if (shell !== 'fish')
      expect(await press('pot brew --cup_s\t')).toEqual(['pot', 'brew', '--cup-size']);
  });

  test('a completer that fails or hangs leaves the line as it was', async () => {
    expect(await press('pot spill --throws a\t --never b\t')).toEqual([
      'pot',
      'spill',
      '--throws',
      'a',
      '--never',
      'b',
    ]);
    expect(await screen()).not.toMatch(/noise|late/);
  });

  test.runIf(shell === 'zsh' || shell === 'fish')(
    'options are listed with their summaries',
    async () => {
      await type('tea pot brew --c\t');
      await expect.poll(screen, { timeout: 10_000 }).toMatch(/--cup-size.*How much fits/);
      await type('\x05\x15');
    },
  );

  test('mcbain walks API, topic and method', async () => {
    expect(await press('des\tTe\tP\tb\t--format j\t', 'mcbain')).toEqual([
      'describe',
      'TeaShop.Pot.brew',
      '--format',
      'json',
    ]);
    expect(await press('cal\tTe\tp\tb\tgr\t', 'mcbain')).toEqual([
      'call',
      'TeaShop',
      'pot',
      'brew',
      'green',
    ]);
  });
});
