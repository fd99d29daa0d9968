import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { renderText, toManifest } from 'mcbain/describe';
import { serve } from 'mcbain/http';
import { hashFromJson } from 'mcbain/schemas';

const size = provide('size')
  .param('json', hashFromJson())
  .callback(({ json }) => Object.keys(json).length);
const api = createApi({ name: 'Shop', topics: { T: topic({ methods: [size] }) } });

test('runs with its types', async () => {
  // @ts-expect-error no such method
  expect(() => api.call('t.other')).toThrow();
  expect(renderText(toManifest(api))).toContain('t.size');
  const server = await serve(api, { port: 0, signals: [] });
  const call = createClient<typeof api>(server.url).call('t.size', { json: '{"a":1}' });
  const result: number = await call.finally(server.close);
  expect(result).toBe(1);
});
