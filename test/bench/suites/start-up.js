/** How long `mcbain describe` takes from start to exit. */
import { apiSource } from '../api-source.js';
import { BIN, createProject } from '../project.js';
import { EMPTY_NODE, timeProcesses } from '../time-processes.js';

const describe = (language) => ({
  argv: [BIN, 'describe', 'MyAPI.Math'],
  cwd: createProject({ [`my-api.${language}`]: apiSource(language) }),
  check: /one: required, integer/,
});

export default async function startUp() {
  const times = await timeProcesses({ JavaScript: describe('js'), TypeScript: describe('ts') });
  const row = (language, atMost) => ({
    work: `\`mcbain describe\` start-up, a ${language} API`,
    figures: { mcbain: times[language], [EMPTY_NODE]: times[EMPTY_NODE] },
    unit: 'ms',
    ratio: times[language] / times[EMPTY_NODE],
    of: 'an empty Node process',
    target: { atMost },
  });
  return [row('JavaScript', 1.8), row('TypeScript', 2.6)];
}
