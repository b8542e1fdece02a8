import { createHash } from 'node:crypto';
import { isStructural, type Finding } from '../model/findings';

/**
 * Knows a call by its text, without what a formatter changes: spacing, the kind of quotes, trailing
 * commas and semicolons. Stored in baselines, so a change here needs a new format version.
 */
export function fingerprintOf(finding: Finding, text: string): string {
  const source = text.slice(finding.start, finding.end);
  // A test that waits to be moved is the same test when its body changes.
  const essence = (isStructural(finding) ? /.*/.exec(source)![0] : source)
    .replace(/[\s;]+/g, '')
    .replaceAll('"', "'")
    .replace(/,(?=[)\]}])/g, '');
  return createHash('sha256').update(`${finding.name}\0${essence}`).digest('hex').slice(0, 12);
}
