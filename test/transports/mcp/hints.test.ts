import { provide } from 'mcbain';
import { idempotent } from 'mcbain/policies';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { strictClient } from '../../support/mcp.js';
import { served } from '../../support/servers.js';

const BUILDERS = {
  read: provide('read').readonly(),
  plain: provide('plain'),
  put: provide('put').route('PUT /a'),
  remove: provide('remove').route('DELETE /a'),
  mixed: provide('mixed').route('PUT /b').route('POST /b'),
  keyed: provide('keyed').guard(idempotent({ scope: () => 'all' })),
};
const api = apiOf(Object.values(BUILDERS).map((builder) => builder.callback(() => 1)));
const READS = { readOnlyHint: true, destructiveHint: false, idempotentHint: true };

async function hints(mcp) {
  const { tools } = await strictClient({ url: `${await served(api, { mcp })}/mcp` });
  return Object.fromEntries(Object.values(tools).map((tool) => [tool.name, tool.annotations]));
}

test('a tool promises only what its method declares', async () => {
  expect(await hints(true)).toEqual({
    t_read: READS,
    t_plain: { readOnlyHint: false },
    t_put: { readOnlyHint: false, idempotentHint: true },
    t_remove: { readOnlyHint: false, destructiveHint: true, idempotentHint: true },
    t_mixed: { readOnlyHint: false },
    t_keyed: { readOnlyHint: false },
  });
});

test('the tool that calls any method promises what holds for all', async () => {
  expect(await hints({ search: true })).toEqual({
    search: READS,
    describe: READS,
    call: { readOnlyHint: false, destructiveHint: true },
  });
  expect((await hints({ search: true, readonly: true })).call).toEqual(READS);
});
