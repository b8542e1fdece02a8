// Whether a file loads modules with `import` or `require`, and how each statement is spelled.
import type { Host } from '../resolve/host';
import type { SourceFile } from '../syntax/source-file';
import { quoted, type Style } from '../syntax/style';
import { NAMESPACE, requiredBy, type Import } from './loads';

export type ModuleStyle = 'import' | 'require' | 'import-equals';

export interface NamedImport extends Import {
  /** What the file calls it. */
  name: string;
}

/** The extension and package.json say what the runtime accepts. Only then does the text get a say. */
export function moduleStyleOf(file: SourceFile, host: Host): ModuleStyle {
  const { path, program } = file;
  if (/\.cjs$/i.test(path)) return 'require';
  if (/\.m[jt]s$/i.test(path) || file.blocks) return 'import';
  const isCommonJs = /\.cts$/i.test(path);
  if (!isCommonJs && host.packageType?.(path) === 'module') return 'import';
  if (!file.isTypeScript) {
    const isJsx = /\.jsx$/i.test(path) && !file.usesCommonJs;
    return program.sourceType === 'module' || isJsx ? 'import' : 'require';
  }
  if (program.body.some(({ type }) => type === 'ImportDeclaration')) return 'import';
  return isCommonJs ||
    program.body.some((node) => node.type === 'TSExportAssignment' || requiredBy(node))
    ? 'import-equals'
    : 'import';
}

export const isNamedImport = ({ imported }: Import): boolean =>
  imported !== undefined && imported !== NAMESPACE;

export const specifierText = ({ imported, name }: NamedImport, isImport: boolean): string =>
  imported === name ? name : `${imported}${isImport ? ' as' : ':'} ${name}`;

/** One statement, without its semicolon, for a whole module or for some of its names. */
export function importStatement(
  imports: readonly NamedImport[],
  file: SourceFile,
  moduleStyle: ModuleStyle,
  style: Style,
): string {
  const first = imports[0]!;
  const { module, imported, name } = first;
  const source = quoted(module, style);
  const isImport = moduleStyle !== 'require';
  if (moduleStyle === 'import-equals' && (!isNamedImport(first) || imported === 'strict'))
    return `import ${name} = require(${source})`;
  const target = isNamedImport(first)
    ? `{ ${imports.map((one) => specifierText(one, isImport)).join(', ')} }`
    : imported && isImport
      ? `* as ${name}`
      : name;
  if (isImport) return `import ${target} from ${source}`;
  const kinds = file.program.body.flatMap((node) =>
    node.type === 'VariableDeclaration' ? node.kind : [],
  );
  const usesVar = kinds.length > 0 && kinds.every((kind) => kind === 'var');
  return `${usesVar && !isNamedImport(first) ? 'var' : 'const'} ${target} = require(${source})`;
}
