// V8 optimises on spare cores. A run that keeps every core busy has none, and ends before most of that
// work pays off: on denoland/std it took 40% of the time.
import { lazy } from '../system/lazy';

/** By V8's version, since a flag that it does not know is an error. Each asks for about 20 times the use. */
const PATIENCE: Record<string, string> = {
  '11.3': '--interrupt-budget=1400000',
  '12.4': '--invocation-count-for-turbofan=60000',
  '13.6': '--invocation-count-for-turbofan=60000',
};

/** V8 refuses cached bytecode from before a change of flags, so call this once everything is loaded. */
export function optimiseLess(): void {
  const flag = PATIENCE[/^\d+\.\d+/.exec(process.versions.v8)![0]];
  if (flag && !process.env.NOSE2ASSERT_WRITE_CACHE) lazy.v8().setFlagsFromString(flag);
}
