// `nose2assert/jest`: a transformer that wraps babel-jest, ts-jest or another.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isShipped } from './candidates';
import { instrumentForJest, type Transformed } from './for-jest';
import { buildStamp } from './instrumenter';

export interface JestOptions {
  /** As it would stand in `transform`: a name, or a name and its options. The default is babel-jest. */
  transformer?: string | [name: string, options?: unknown];
}

/** The parts of jest's types that are used, so that jest need not be installed for types. */
interface Context {
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig: unknown;
}
type Step<Result> = (source: string, path: string, context: Context) => Result;

export interface JestTransformer {
  canInstrument?: boolean;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Transformed>;
  processAsync?: Step<Promise<Transformed>>;
}

type Loaded = JestTransformer & {
  default?: Loaded;
  createTransformer?(options: unknown): JestTransformer | Promise<JestTransformer>;
};

/** From the project, or else from the jest that is running, which brings babel-jest along. */
function loadTransformer(name: string): Loaded {
  const specifier = name.replace('<rootDir>', process.cwd());
  for (const base of [join(process.cwd(), 'index.js'), __filename, ...jestFiles()]) {
    const load = createRequire(base);
    try {
      load.resolve(specifier);
    } catch {
      continue;
    }
    const loaded = load(specifier) as Loaded;
    return loaded.default ?? loaded;
  }
  throw new Error(`nose2assert/jest: cannot find the transformer '${name}' from ${process.cwd()}`);
}

const jestFiles = (): string[] =>
  Object.keys(require.cache).filter((path) =>
    /[\\/]jest-config[\\/]build[\\/]index\.js$/.test(path),
  );

export async function createTransformer(options: JestOptions = {}): Promise<JestTransformer> {
  const { transformer = 'babel-jest', ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw new Error(
      `nose2assert/jest: unknown option '${unknown}'. A transformer's own options go with its name: { transformer: ['ts-jest', { ${unknown}: … }] }`,
    );
  const [name, config = {}] = Array.isArray(transformer) ? transformer : [transformer];
  const loaded = loadTransformer(name);
  const inner = (await loaded.createTransformer?.(config)) ?? loaded;
  const forInner = (context: Context): Context => ({ ...context, transformerConfig: config });
  const keyOf = (key: string | undefined, source: string, path: string, context: Context): string =>
    createHash('sha256')
      .update(JSON.stringify([key, buildStamp(), isShipped(source, path), source, path]))
      .update(`${context.configString} ${context.instrument} ${context.supportsStaticESM}`)
      .digest('hex')
      .slice(0, 32);
  const { getCacheKey, process: compile } = inner;
  const getCacheKeyAsync: Step<string | Promise<string>> | undefined =
    inner.getCacheKeyAsync ?? getCacheKey;
  const processAsync: Step<Transformed | Promise<Transformed>> | undefined =
    inner.processAsync ?? compile;
  if (!processAsync) throw new Error(`nose2assert/jest: '${name}' is not a jest transformer`);
  return {
    canInstrument: inner.canInstrument,
    getCacheKey: (source, path, context) =>
      keyOf(getCacheKey?.call(inner, source, path, forInner(context)), source, path, context),
    getCacheKeyAsync: async (source, path, context) =>
      keyOf(
        await getCacheKeyAsync?.call(inner, source, path, forInner(context)),
        source,
        path,
        context,
      ),
    process:
      compile &&
      ((source, path, context) =>
        instrumentForJest(
          compile.call(inner, source, path, forInner(context)),
          source,
          path,
          context.supportsStaticESM,
        )),
    processAsync: async (source, path, context) =>
      instrumentForJest(
        await processAsync.call(inner, source, path, forInner(context)),
        source,
        path,
        context.supportsStaticESM,
      ),
  };
}

// Jest takes a compiled module's default export.
export default { createTransformer };
