import { allTopics } from '../../../manifest/lookup.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import type { Subjects } from '../protocol.js';

/**
 * The fewest subjects that cover the methods on offer and no others. A queue group gives a call to
 * any member whose subject matches, so a wider one would take the calls of other workers.
 */
export function subjectsToServe(subjects: Subjects, whole: Manifest, offered: Manifest): string[] {
  if (offered === whole) return [`${subjects.root}.>`];
  const counts = new Map(
    allTopics(whole).map(({ fullName, methods }) => [fullName, methods.length]),
  );
  const subjectOf = ({ fullName }: { fullName: string }): string =>
    subjects.of(fullName, whole.separator);
  return allTopics(offered).flatMap((topic) =>
    topic.methods.length === counts.get(topic.fullName)
      ? `${subjectOf(topic)}.*`
      : topic.methods.map(subjectOf),
  );
}
