import { createApi, provide, topic } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import { createHandler } from 'mcbain/http';
import { notFound } from 'next/navigation';
import { rethrow } from '../../lib/next';

const absent = provide('absent')
  .route('POST /absent')
  .callback(() => notFound());
const api = createApi({ name: 'Absent', topics: { Pages: topic({ methods: [absent] }) } });

export const POST = createHandler(api, { rethrow });

export async function PUT() {
  const endpoint = createEndpoint(api, { transport: 'route', rethrow });
  return Response.json(await endpoint.invoke({ method: 'pages.absent' }));
}
