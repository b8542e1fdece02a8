// Instruments what another transformer made. Going first would put our text before ts-jest's type
// checker, and give babel-jest's coverage the wrong columns.
import { join } from 'node:path';
import { isShipped } from './candidates';
import { isCandidate, loadInstrumenter } from './instrumenter';
import { decode, shifted, trace } from './source-maps';

export interface Transformed {
  code: string;
  map?: { mappings: string } | string | null;
}

const INLINE_MAP =
  /(?<=\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)[\w+/=]+(?=\s*$)/;
const RUNTIME_FILE = JSON.stringify(join(__dirname, 'in-jest.js'));

function mapOf({ code, map }: Transformed): { mappings: string } | undefined {
  const inline = INLINE_MAP.exec(code)?.[0];
  const given = map ?? (inline && Buffer.from(inline, 'base64').toString());
  return typeof given === 'string' ? (JSON.parse(given) as { mappings: string }) : given;
}

export function instrumentForJest(
  compiled: Transformed,
  source: string,
  path: string,
  isModule: boolean,
): Transformed {
  // Without a map, nothing could give coverage and stack traces their positions back.
  const given = isCandidate(source, path) ? mapOf(compiled) : undefined;
  if (!given) return compiled;
  const mappings = decode(given.mappings);
  const result = loadInstrumenter().instrument(
    compiled.code,
    isModule ? 'compiled.mjs' : 'compiled.js',
    {
      isShipped: isShipped(source, path),
      load: isModule
        ? `import ${RUNTIME_FILE}`
        : `/* istanbul ignore next */require(${RUNTIME_FILE})`,
      original: {
        source,
        path,
        trace: (line, column) =>
          trace(mappings, line, column)?.slice(1) as [number, number] | undefined,
      },
    },
  );
  if (!result) return compiled;
  const map = { ...given, mappings: shifted(mappings, result.shifts) };
  const code = result.code.replace(INLINE_MAP, () =>
    Buffer.from(JSON.stringify(map)).toString('base64'),
  );
  return { ...compiled, code, map };
}
