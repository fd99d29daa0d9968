import type { AnyApi } from '../core/api/api.types.js';
import type { MountedMethod, MountedTopic } from '../core/call/mounted.types.js';
import { routeErrorsOf, securitySchemesOf } from './access-manifest.js';
import { compact } from './compact.js';
import {
  MANIFEST_VERSION,
  type Manifest,
  type MethodManifest,
  type TopicManifest,
} from './manifest.types.js';
import { methodManifest } from './method-manifest.js';

type DescribeMethod = (mounted: MountedMethod) => MethodManifest;

function topicManifest(topic: MountedTopic, describe: DescribeMethod): TopicManifest {
  const { key, name, fullName, description } = topic;
  const methods = topic.methods.map((mounted) => describe(mounted));
  const topics = topic.topics.map((inner) => topicManifest(inner, describe));
  return compact({ key, name, fullName, description, methods, topics });
}

export function buildManifest({ '~api': api }: AnyApi, describe: DescribeMethod): Manifest {
  const { name, version, description, separator, unknownParams } = api;
  const topics = api.topics.map((topic) => topicManifest(topic, describe));
  const manifestVersion: Manifest['manifestVersion'] = MANIFEST_VERSION;
  return compact({
    manifestVersion,
    name,
    version,
    description,
    separator,
    unknownParams,
    securitySchemes: securitySchemesOf(api),
    routeErrors: routeErrorsOf(api),
    topics,
    translations: api.translations,
  });
}

/**
 * Everything that an API declares, as plain, versioned JSON. The same declarations always give the
 * same manifest.
 */
export function toManifest(api: AnyApi): Manifest {
  return buildManifest(api, methodManifest);
}
