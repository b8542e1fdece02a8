// How far discovery goes in a file, by what the file is for.
import { Likeness } from '../resolve/names';
import type { Role } from '../resolve/roles';
import type { Workspace } from '../resolve/workspace';

export interface Reach {
  /** Whether its calls are reported and not converted. */
  ships: boolean;
  /** How much like a comparison an unlisted helper's name must be. Nothing if none is looked for. */
  least?: Likeness;
  /** The same, inside a named function. */
  leastInFunction?: Likeness;
}

const EXPORTS = /^[ \t]*(?:export\s|define\()|\b(?:module\.exports|exports\.\w+)\s*=/m;

const from = (least: Likeness, leastInFunction = least): Reach => ({
  ships: false,
  least,
  leastInFunction,
});

export function reachOf(role: Role, path: string, text: string, { roles, host }: Workspace): Reach {
  if (role === 'test') return from(Likeness.none);
  if (host.project?.isNamed(path))
    return role === 'unclear' ? from(Likeness.none, Likeness.comparison) : from(Likeness.assertion);
  if (role !== 'unclear') return { ships: role === 'shipped' };
  // With no other sign, a script that exports nothing is there to be run.
  if (!EXPORTS.test(text)) return from(Likeness.none, Likeness.comparison);
  return roles.hasManifest(path) ? { ships: false } : from(Likeness.assertion);
}
