import { diffManifests, toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import api from './loosened-api.js';
import saved from './manifest-0.2.0.json';

test('a schema that is published more loosely than in 0.2.0 is no change', () => {
  const current = JSON.parse(JSON.stringify(toManifest(api)));
  expect(current).not.toEqual(saved);
  expect([diffManifests(saved, current), diffManifests(current, saved)]).toEqual([[], []]);
});
