// What can be told of other modules from their text, so that a run parses few of them.
import { cached } from '../../../model/collections';
import { NOSE_ASSERTIONS, starExports } from '../dialects/names';
import { importLinesOf, mentions, submodule, type ImportLine } from './import-lines';
import type { Modules } from './modules';

const ASSERTION = [...NOSE_ASSERTIONS.keys()].join('|');
export const NAMES_ASSERTION = new RegExp(`\\b(?:${ASSERTION})\\b`);
const RENAMING = new RegExp(
  `\\b(?:${ASSERTION})(?:\\s+as\\s+(\\w+)|(?=[ \\t]*(?:#|$))(?<=^[ \\t]*(\\w+)[ \\t]*=[ \\t]*[\\w.]+))`,
  'gm',
);
/** How many modules a renamed assertion is followed through. */
const RENAMING_DEPTH = 4;

const AFTER_KEYWORD = /(?<=\b(?:def|class|as|for|global)\s+)/y;
const STARTS_TARGET = /(?<=^[ \t\ufeff]*|[;:(,][ \t]*)/my;
const ENDS_TARGET = /(?:[ \t]*:[^\n=]*|[\w \t,)]*)=(?!=)/y;

function mayAssign(text: string, name: string): boolean {
  const holdsAt = (pattern: RegExp, offset: number): boolean => {
    pattern.lastIndex = offset;
    return pattern.test(text);
  };
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const end = at + name.length;
    if (holdsAt(AFTER_KEYWORD, at) && !/\w/.test(text.charAt(end))) return true;
    if (holdsAt(STARTS_TARGET, at) && holdsAt(ENDS_TARGET, end)) return true;
  }
  return false;
}

export class Outlines {
  private readonly binders = new Map<string, boolean>();
  private readonly renamings = new Map<string, string[]>();

  constructor(private readonly modules: Modules) {}

  /** Whether the module, or one whose names it takes with a star, may bind the name. */
  mayBind(start: string, name: string): boolean {
    return cached(this.binders, `${name}\0${start}`, () => {
      const paths = new Set([start]);
      for (const path of paths) {
        if (mayAssign(this.modules.textAt(path) ?? '', name)) return true;
        for (const { module, names = module.split('.', 1) } of this.modules.importsAt(path)) {
          if (names.includes(name)) return true;
          if (names[0] !== '*') continue;
          const next = this.modules.locate(module, path);
          if (next) paths.add(next);
          else if (starExports(module, name) !== false) return true;
        }
      }
      return false;
    });
  }

  /** Names in the text that its imports may have given to nose's assertions. */
  renamedFor(path: string, text: string): string[] {
    const names = this.renamedBehind(path, importLinesOf(text), RENAMING_DEPTH);
    return names.filter((name) => mentions(text, name));
  }

  /** Whether another module may take this name from the file. */
  isTakenFrom(start: string, name: string): boolean {
    const paths = new Set([start]);
    for (const path of paths)
      for (const { path: importer, names } of this.modules.importersOf(path)) {
        const text = this.modules.textAt(importer)!;
        if (!names ? text.includes(`.${name}`) : names.includes(name)) return true;
        if (names?.[0] !== '*') continue;
        if (mentions(text, name) && !this.hasOwn(importer, name)) return true;
        paths.add(importer);
      }
    return false;
  }

  /** Whether the module imports the name from a library itself. */
  private hasOwn(path: string, name: string): boolean {
    return this.modules
      .importsAt(path)
      .some(
        ({ module, names, isIndented }) =>
          !isIndented &&
          (names?.[0] === '*' ? starExports(module, name) : names?.includes(name)) &&
          !this.modules.locate(module, path) &&
          !new RegExp(`\\b${name}\\s+as\\b`).test(this.modules.textAt(path)!),
      );
  }

  private renamedBehind(from: string, lines: ImportLine[], depth: number): string[] {
    if (!depth) return [];
    const paths = lines.flatMap(({ module, names = [] }) => {
      const path = this.modules.locate(module, from);
      const isPackage = path && !/(?<!__init__)\.py$/.test(path) && depth === RENAMING_DEPTH;
      const inner = isPackage ? names.map((name) => submodule(module, name)) : [];
      return [path, ...inner.map((one) => this.modules.locate(one, from))];
    });
    return [...new Set(paths.flatMap((path) => (path ? this.renamedIn(path, depth) : [])))];
  }

  private renamedIn(path: string, depth: number): string[] {
    return cached(this.renamings, `${depth}${path}`, () => {
      const text = this.modules.textAt(path) ?? '';
      const own = [...text.matchAll(RENAMING)];
      return [
        ...own.map(([, alias, target]) => (alias ?? target)!),
        ...this.renamedBehind(path, this.modules.importsAt(path), depth - 1),
      ];
    });
  }
}
