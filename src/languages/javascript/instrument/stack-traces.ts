// Gives call sites their true columns before anyone formats them: Node, or a library such as
// source-map-support. Node's own source maps would do this too, but switching them on changes the
// traces of every other file, and of coverage.
import type { Positions } from './positions';

type CallSite = NodeJS.CallSite & { getPosition(): number };
type Prepare = (error: Error, sites: CallSite[]) => unknown;

/** By a script's path or URL. */
export type PositionsOf = (script: string) => Positions | undefined;

const corrected = new WeakSet<CallSite>();

function correct(site: CallSite, positionsOf: PositionsOf): CallSite {
  // Libraries pass on call sites of their own making.
  if (corrected.has(site) || typeof site?.getPosition !== 'function') return site;
  const positions = positionsOf(site.getFileName() ?? '');
  if (!positions) return site;
  const [line, column] = [site.getLineNumber()!, site.getColumnNumber()!];
  const place = positions.place(site.getPosition(), line - 1, column - 1);
  if (!place) return site;
  const overrides: Record<PropertyKey, unknown> = {
    getLineNumber: () => place[0] + 1,
    getColumnNumber: () => place[1] + 1,
    getPosition: () => positions.offset(site.getPosition()),
    toString: () => String(site).replace(/\d+:\d+(?=\)?$)/, `${place[0] + 1}:${place[1] + 1}`),
  };
  const proxy = new Proxy(site, {
    get(target, key): unknown {
      const value: unknown = Reflect.get(Object.hasOwn(overrides, key) ? overrides : target, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value;
    },
  });
  corrected.add(proxy);
  return proxy;
}

/** What Node does by itself. Early versions of Node 20 do not expose it. */
const formatLikeNode: Prepare = (error, sites) =>
  [Error.prototype.toString.call(error), ...sites.map(String)].join('\n    at ');

const usesSourceMaps = (): boolean =>
  process.sourceMapsEnabled ??
  `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes('--enable-source-maps');

export function correctStackTraces(positionsOf: PositionsOf): void {
  const wrappers = new WeakMap<Prepare, Prepare>();
  function wrap(prepare: Prepare): Prepare {
    let wrapper = wrappers.get(prepare);
    if (!wrapper) {
      wrapper = function (this: unknown, error, sites) {
        return prepare.call(
          this,
          error,
          sites?.map((site) => correct(site, positionsOf)),
        );
      };
      // Whoever saves the property and puts it back hands us a wrapper.
      wrappers.set(prepare, wrapper).set(wrapper, wrapper);
    }
    return wrapper;
  }
  const initial = Error.prepareStackTrace as Prepare | undefined;
  let current: unknown = initial;
  Object.defineProperty(Error, 'prepareStackTrace', {
    configurable: true,
    get() {
      if (typeof current === 'function') return wrap(current as Prepare);
      return !initial && usesSourceMaps() ? current : wrap(initial ?? formatLikeNode);
    },
    set(this: object, value: unknown) {
      // A subclass of Error inherits this setter.
      if (this === Error) current = value;
      else
        Object.defineProperty(this, 'prepareStackTrace', {
          value,
          writable: true,
          configurable: true,
        });
    },
  });
}
