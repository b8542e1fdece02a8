import type * as t from '@babel/types';
import { firstIndexWhere } from '../../../model/collections';
import { SourceError, TOO_DEEP } from '../../../model/errors';
import type { Location, Range } from '../../../model/places';
import { isReference, lookup, type NameIndex } from './bindings';
import { isTypeScript, parseSource } from './parse';
import { analyzeScopes } from './scopes';
import type { ScriptBlock } from './script-blocks';

/** A parsed file with its scopes. */
export class SourceFile {
  readonly program: t.Program;
  readonly comments: t.Comment[];
  readonly names: NameIndex;
  readonly isTypeScript: boolean;
  /** In a page or a component, the script blocks that `program` is made of. `text` is the whole file. */
  readonly blocks?: readonly ScriptBlock[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    const ast = parseSource(path, text);
    this.program = ast.program;
    this.comments = ast.comments ?? [];
    this.blocks = ast.blocks;
    this.isTypeScript =
      ast.blocks?.some(({ extension }) => isTypeScript(extension)) ?? isTypeScript(path);
    try {
      this.names = analyzeScopes(ast.program);
    } catch (error) {
      throw error instanceof RangeError ? new SourceError(path, TOO_DEEP) : error;
    }
  }

  slice(range: t.Node | t.Comment | Range): string {
    return this.text.slice(range.start!, range.end!);
  }

  locate(node: t.Node): Location {
    return { file: this.path, line: node.loc!.start.line, column: node.loc!.start.column + 1 };
  }

  commentsIn(start: number, end: number): t.Comment[] {
    const { comments } = this;
    if (!comments.length) return comments;
    return comments.slice(
      firstIndexWhere(comments, (comment) => comment.start! >= start),
      firstIndexWhere(comments, (comment) => comment.end! > end),
    );
  }

  /** The places where `name` is used without being declared in this file. */
  globalUses(name: string): t.Node[] {
    return (this.names.get(name) ?? []).filter((node) => isReference(node) && !lookup(name, node));
  }

  get usesCommonJs(): boolean {
    return ['require', 'module', 'exports'].some((name) => this.globalUses(name).length > 0);
  }

  /** A script without modules of either kind, whose top-level names are globals in a browser. */
  get isClassicScript(): boolean {
    return this.program.sourceType === 'script' && !this.usesCommonJs;
  }
}
