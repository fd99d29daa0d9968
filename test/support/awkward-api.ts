import { createApi, provide, topic } from 'mcbain';

export const AWKWARD = '<script>alert(1)</script> \\fB .so "q" \'a\' \x1b[2J 日本 a|b';

const description = `${AWKWARD}

.SH INJECTED
'br

# Heading

- one **bold** \`code\`
  1. inner

     more
- \`\`\`
  .nf
  \`\`\`

> quoted [link](https://example.com/a_b) [bad](javascript:alert(1)) ![image](https://example.com/i.png)

| a | b |
| - | - |
| 1 | \`x\\|y\` |

${'A long sentence that goes on and on. '.repeat(8)}`;

const method = provide('my_method')
  .description(description)
  .param('text', { one_of: [AWKWARD, '```'] }, { description: AWKWARD, position: 0 })
  .throws('Bad', { status: 409, description: AWKWARD })
  .deprecated(`${AWKWARD}\n# not a heading`)
  .tags(AWKWARD)
  .example({ summary: AWKWARD, params: { text: '```' }, result: AWKWARD })
  .callback(() => AWKWARD);

/** An API whose every text would be markup in some format. */
export default createApi({
  name: AWKWARD,
  version: AWKWARD,
  description,
  topics: { T: topic({ description, methods: [method] }) },
});
