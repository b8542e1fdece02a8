// The other scripts that share a classic script's global scope.
import { dirname, join } from 'node:path';
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import type { Range } from '../../../model/places';
import type { Workspace } from '../resolve/workspace';
import { lookup } from '../syntax/bindings';
import { dottedName, isCall, isMember, parentOf, stringValue } from '../syntax/nodes';
import { PAGE_EXTENSION, eventHandlersOf, scriptBlocksOf } from '../syntax/script-blocks';
import { SourceFile } from '../syntax/source-file';
import { projectFilesOf } from './project-files';

/** What workers and the shells of JavaScript engines run another script with. */
export const SCRIPT_LOADERS = ['importScripts', '__loadScript', 'loadScript', 'load'];

export const scriptsLoadedBy = (file: SourceFile): string[] => [
  ...SCRIPT_LOADERS.flatMap((name) => file.globalUses(name))
    .map(parentOf)
    .filter(isCall)
    .flatMap((call) => call.arguments.flatMap((argument) => stringValue(argument) ?? []))
    .filter((path) => path.endsWith('.js')),
  ...file.comments.flatMap(({ value }) => /^\s*META: script=(\S+)/.exec(value)?.[1] ?? []),
];

export const wordPattern = (name: string): RegExp =>
  new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`);

const isOnGlobalObject = (node: t.Node): boolean => {
  const member = parentOf(node);
  return (
    isMember(member) &&
    member.property === node &&
    (member.object.type === 'ThisExpression' ||
      /^(window|self|globalThis|global|root|scope|(window\.)?(parent|top|opener)|.*contentWindow)$/.test(
        dottedName(member.object) ?? '',
      ))
  );
};

/** Whether a script reads or sets a global of this name without declaring it. */
export const touchesGlobal = (file: SourceFile, name: string): boolean =>
  file.globalUses(name).length > 0 || (file.names.get(name) ?? []).some(isOnGlobalObject);

/** The last parts of a path as a name: `ParserLists` for `parser/lists.test.js`. */
const pathName = (path: string, depth: number): string =>
  (
    path
      .replace(/(?:[._-](?:test|spec))?\.\w+$/, '')
      .split(/[\\/]/)
      .slice(-depth)
      .join()
      .match(/[a-z\d]+/gi) ?? []
  )
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('');

export class Neighbours {
  private readonly endings = new Map<string, string>();
  #paths?: string[];
  #markup?: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    /** The scripts that define its helpers. */
    private readonly homes: readonly SourceFile[],
    private readonly wholeText: string,
  ) {}

  /** Whether a page's handlers and other scripts, or a component's template, have this word. */
  isInMarkup(name: string): boolean {
    return wordPattern(name).test(this.markup);
  }

  /** A template may also write `MyList` as `<my-list>`, `vFocus` as `v-focus` and `count` as `$count`. */
  mayBeUsedByMarkup(name: string): boolean {
    return this.markup.replaceAll('-', '').toLowerCase().includes(name.toLowerCase());
  }

  /** Whether another script may use this global of the file's. Without a project, any may. */
  mayUse(name: string): boolean {
    const { workspace, file } = this;
    const word = wordPattern(name);
    const uses = (path: string, isNeighbour: boolean): boolean => {
      const text = path === file.path ? '' : projectFilesOf(workspace).textOf(path);
      if (!text.includes(name) || !word.test(text)) return false;
      const other = workspace.open(path);
      if (!(other instanceof SourceFile)) return true;
      // Only a page's first scope is parsed, and none of its handlers.
      return isNeighbour || (other.blocks && !lookup(name, other.program))
        ? true
        : touchesGlobal(other, name);
    };
    if (this.paths.some((path) => uses(path, true))) return true;
    // A frame can use its parent's functions, and lies near it.
    const groups = file.blocks
      ? workspace.host.project && [projectFilesOf(workspace).near(file.path)]
      : workspace.host.globalSources?.(file.path);
    for (const group of groups ?? []) if (group.some((path) => uses(path, false))) return true;
    return !groups;
  }

  private get markup(): string {
    const { file, wholeText } = this;
    if (!file.blocks) return '';
    if (this.#markup !== undefined) return this.#markup;
    const isOwn = (block: Range): boolean =>
      file.blocks!.some(({ start }) => start === block.start);
    const ranges = PAGE_EXTENSION.test(file.path)
      ? [
          ...eventHandlersOf(wholeText),
          ...scriptBlocksOf(file.path, wholeText).filter((block) => !isOwn(block)),
        ]
      : [{ start: 0, end: 0 }, ...file.blocks].map(({ end }, index) => ({
          start: end,
          end: file.blocks![index]?.start ?? wholeText.length,
        }));
    const links = wholeText.match(/javascript:.*/gi) ?? [];
    const parts = ranges.map(({ start, end }) => wholeText.slice(start, end));
    return (this.#markup = [...parts, ...links].join('\n'));
  }

  /** Whether a global function of this name would change what another script sees, or be replaced by one. */
  clashWith(name: string, isCopy: (code: string) => boolean): boolean {
    const word = wordPattern(name);
    // A script that is loaded if it exists may be there to replace the file's function.
    const isMissing = (path: string): boolean => this.workspace.open(path) === undefined;
    if (lookup(name, this.file.program) && this.loaded.some(isMissing)) return true;
    return this.paths.some((path) => {
      if (!word.test(projectFilesOf(this.workspace).textOf(path))) return false;
      const other = this.workspace.open(path);
      if (!(other instanceof SourceFile)) return true;
      const binding = lookup(name, other.program);
      if (!binding) return touchesGlobal(other, name);
      const isPrivate = other.program.sourceType === 'module';
      return !isPrivate && !(binding.isConstant && isCopy(other.slice(binding.declaration)));
    });
  }

  /**
   * An ending for the name of a function that is made from a helper. Scripts are converted without sight
   * of each other, so two on a page could otherwise give one name to different functions.
   */
  endingFor(helper: string): string {
    const { workspace, file, homes } = this;
    return cached(this.endings, helper, () => {
      const rivals = this.paths.filter((path) => {
        const text = homes.some((home) => home.path === path)
          ? ''
          : projectFilesOf(workspace).textOf(path);
        return text.includes(helper) || /assert/i.test(text);
      });
      if (!rivals.length) return '';
      const isOwn = (depth: number): boolean =>
        rivals.every((path) => pathName(path, depth) !== pathName(file.path, depth));
      const depth = [1, 2, 3].find(isOwn);
      const place = [file.path, ...rivals].sort().indexOf(file.path) + 1;
      return depth ? `In${pathName(file.path, depth)}` : `InScript${place}`;
    });
  }

  private get loaded(): string[] {
    return scriptsLoadedBy(this.file).map((script) => join(dirname(this.file.path), script));
  }

  private get paths(): string[] {
    if (this.#paths) return this.#paths;
    const { host } = this.workspace;
    const { path } = this.file;
    const paths = new Set([
      ...[...(host.pagesLoading?.(path) ?? [])].flatMap(({ scripts }) =>
        scripts.flatMap((script) => script.path ?? []),
      ),
      ...this.loaded,
      ...this.homes.flatMap((home) => (home.isClassicScript ? home.path : [])),
    ]);
    paths.delete(path);
    return (this.#paths = [...paths]);
  }
}
