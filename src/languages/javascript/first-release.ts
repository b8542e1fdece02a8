// Which calls a baseline of format 1 counted. Those found only since must not turn its check red.
import type { Finding } from '../../model/findings';

const EXTENSION = /\.(?:[mc]?[jt]s|[jt]sx)$/i;
const STD_IMPORT = /std(?:@[^/]+)?\/(?:testing\/)?assert/;

export function wasCountedAtFirst(finding: Finding, text: string, path: string): boolean {
  if (!EXTENSION.test(path)) return false;
  const { name } = finding;
  if (finding.status === 'converted' && finding.origin.kind === 'stated') return true;
  return /^(?:assert_\w+|ok_|eq_)$/.test(name) || STD_IMPORT.test(text);
}
