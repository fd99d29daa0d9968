import express from 'express';
import { createListener } from 'mcbain/http';
import { beforeAll, describe, expect, test } from 'vitest';
import { EVERY_BYTE, ODD_JSON, placedApi } from '../../support/placed-api.js';
import { ADAPTERS, listening, raw } from '../../support/servers.js';

const JSON_TYPE = { 'content-type': 'application/json' };

describe.each(Object.keys(ADAPTERS))('on %s', (adapter) => {
  const faults = [];
  let url: string;
  beforeAll(async () => {
    const limits = { body: 100, upload: 300, stream: 400 };
    url = await ADAPTERS[adapter](placedApi, { limits, onError: (error) => faults.push(error) });
  });
  async function send(path, body?, headers = {}, method = 'POST') {
    const response = await fetch(url + path, { method, body, headers });
    return { status: response.status, json: await response.json() };
  }

  test.each(['POST', 'GET', 'DELETE'])('a %s takes each parameter from its place', async (verb) => {
    const headers = { 'x-token': 'a, b', 'x-sizes': '1, 2', cookie: 'xsid=1; sid="a%20b"; sid=2' };
    expect((await send('/places/7?tags=x&tags=y', undefined, headers, verb)).json).toEqual({
      id: 7,
      token: 'a, b',
      sizes: [1, 2],
      session: 'a b',
      tags: ['x', 'y'],
    });
  });

  test('the other parameters still come from JSON or a form', async () => {
    const expected = { id: 7, tags: ['x'], note: 'n' };
    expect((await send('/places/7?tags[]=x', '{"note":"n"}', JSON_TYPE)).json).toEqual(expected);
    const form = new URLSearchParams({ note: 'n' });
    expect((await send('/places/7?tags=x', form)).json).toEqual(expected);
  });

  test.each([
    ['POST', '/places/7', '{"token":"t"}', 'token only in the header X-Token'],
    ['POST', '/places/7', '{"session":"s"}', 'session only in the cookie sid'],
    ['POST', '/places/7', '{"tags":["t"]}', 'tags only in the query'],
    ['POST', '/places/7', new URLSearchParams('sizes[]=1'), 'sizes only in the header X-Sizes'],
    ['POST', '/places/7?token=t', undefined, 'token only in the header X-Token'],
    ['GET', '/places/7?session=s', undefined, 'session only in the cookie sid'],
    ['DELETE', '/places/7', '{"token":"t"}', 'token only in the header X-Token'],
    ['POST', '/optional?body=b', undefined, 'body only as the whole body'],
  ])('%s %s with %s is refused', async (verb, path, body, detail) => {
    const type = typeof body === 'string' ? JSON_TYPE : {};
    for (const headers of [type, { ...type, 'x-token': 'own', cookie: 'sid=own' }])
      expect(await send(path, body, headers, verb)).toMatchObject({
        status: 400,
        json: { detail: `Send parameter ${detail}` },
      });
  });

  test('at the default address they are ordinary parameters', async () => {
    const params = { id: 1, token: 't', tags: ['x'] };
    const headers = { ...JSON_TYPE, 'x-token': 'other', cookie: 'sid=s' };
    expect((await send('/take/places', JSON.stringify(params), headers)).json).toEqual(params);
    expect((await send('/take/text', '{"body":"A"}', JSON_TYPE)).json).toEqual({ hex: '41' });
  });

  test('a GET tells caches which headers it has read', async () => {
    const { headers } = await fetch(`${url}/places/7`);
    expect(headers.get('vary')).toBe('X-Token, X-Sizes, cookie');
  });

  test('a secret in a header is redacted', async () => {
    await send('/places/7?note=fail', undefined, { 'x-token': 'hunter2' }, 'GET');
    expect(faults.at(-1).message).toMatch(/^No such token: (?!.*hunter2)/);
  });

  test.each([
    ['text', ODD_JSON],
    ['bytes', EVERY_BYTE],
    ['file', EVERY_BYTE],
    ['stream', EVERY_BYTE],
  ])('a %s body is as it was sent', async (kind, body) => {
    for (const type of ['application/json', 'multipart/form-data', 'text/xml; charset=latin1'])
      expect((await send(`/${kind}`, body, { 'content-type': type })).json).toEqual({
        hex: body.toString('hex'),
        type: kind === 'file' ? type : undefined,
      });
    expect((await send(`/${kind}`)).json.hex).toBe('');
  });

  test('any other spec gets JSON', async () => {
    expect((await send('/dates', '["1970-01-01T00:00:01Z"]', JSON_TYPE)).json).toEqual([1000]);
    expect((await send('/dates', '[]')).status).toBe(415);
    expect((await send('/dates', '', JSON_TYPE)).json.rejects).toEqual({ body: ['required(1)'] });
  });

  test('an empty body leaves out an optional parameter', async () => {
    expect((await send('/optional')).json).toEqual({ body: 'none' });
  });

  test('text that is not UTF-8 is refused, and not repaired', async () => {
    expect((await send('/text', Buffer.of(255))).json.detail).toBe('The body is not valid UTF-8');
  });

  test.each([
    ['text', 100],
    ['bytes', 300],
    ['stream', 400],
  ])('a %s body has a limit of %i bytes, announced or not', async (kind, limit) => {
    const most = 'x'.repeat(limit);
    expect((await raw(`${url}/${kind}`, { body: most })).status).toBe(200);
    for (const body of [`${most}x`, [most, 'x']])
      expect(JSON.parse((await raw(`${url}/${kind}`, { body })).text)).toMatchObject({
        status: 413,
        detail: `The body is over ${limit} bytes`,
      });
  });

  test.each(['text', 'bytes', 'stream'])('a %s body from another site is refused', async (kind) => {
    expect((await send(`/${kind}`, 'x', { origin: 'https://other.example' })).status).toBe(403);
    expect((await send(`/${kind}`, 'x', { origin: new URL(url).origin })).status).toBe(200);
  });
});

describe.each(['text', 'bytes', 'stream'])('a %s body that the host has read', (kind) => {
  async function behind(parser, body) {
    const faults = [];
    const listener = createListener(placedApi, { onError: (error) => faults.push(error) });
    const url = await listening(express().use(parser, listener));
    const response = await fetch(`${url}/${kind}`, { method: 'POST', headers: JSON_TYPE, body });
    return { json: await response.json(), faults };
  }

  test('is a fault that names the cure, if it was parsed', async () => {
    const { json, faults } = await behind(express.json(), ODD_JSON);
    expect(json.status).toBe(500);
    expect(faults[0].message).toContain('Mount the listener before the parser');
  });

  test('passes if it was kept as bytes, or is empty', async () => {
    const { json } = await behind(express.raw({ type: '*/*' }), ODD_JSON);
    expect(json).toEqual({ hex: ODD_JSON.toString('hex') });
    expect((await behind(express.json(), '')).json).toEqual({ hex: '' });
  });
});
