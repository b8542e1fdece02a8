import { cached, firstIndexWhere } from '../../../model/collections';
import type { Range } from '../../../model/places';
import { Lines } from './lines';
import { parseSource } from './parse';
import { Scopes } from './scopes';
import { isString, walk, type Node } from './tree';

/** A parsed Python file. Its constructor throws a SourceError for text that does not parse. */
export class SourceFile {
  readonly root: Node;
  readonly comments: readonly Range[];
  readonly lines: Lines;
  readonly scopes: Scopes;
  private readonly caches = new Map<object, Map<Node, unknown>>();
  #indentUnit?: string;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    ({ root: this.root, comments: this.comments } = parseSource(path, text));
    this.lines = new Lines(text);
    this.scopes = new Scopes(text, this.root);
  }

  /** For what `owner` learns of this file's nodes. A WeakMap would carry each tree into the old heap. */
  cacheOf<Value>(owner: object): Map<Node, Value> {
    return cached(this.caches, owner, () => new Map()) as Map<Node, Value>;
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** The line break that the line at this offset ends with. */
  newlineAt(offset: number): string {
    const own = this.text.slice(this.lines.endOf(offset), this.lines.nextStartOf(offset));
    return own || (/\r\n?|\n/.exec(this.text)?.[0] ?? '\n');
  }

  /** One level of indentation, as the file's first block has it. */
  get indentUnit(): string {
    if (this.#indentUnit) return this.#indentUnit;
    walk(this.root, (node) => {
      if (node.type === 'block') this.#indentUnit ||= this.lines.indentOf(node.children[0]!.start);
      return !this.#indentUnit;
    });
    return (this.#indentUnit ||= '    ');
  }

  commentsIn({ start, end }: Range): readonly Range[] {
    const indexAt = (offset: number): number =>
      firstIndexWhere(this.comments, (comment) => comment.start >= offset);
    return this.comments.slice(indexAt(start), indexAt(end));
  }

  /** Whether no other statement or header shares its first or last line. */
  hasOwnLines({ start, end }: Range): boolean {
    const lineStart = this.lines.startOf(start);
    const continues =
      /\\\r?\n?$/.test(this.text.slice(Math.max(0, lineStart - 3), lineStart)) &&
      !this.commentsIn({ start: this.lines.startOf(lineStart - 1), end: lineStart }).length;
    return (
      !continues &&
      /^\s*$/.test(this.text.slice(lineStart, start)) &&
      /^\s*;?\s*(#|$)/.test(this.text.slice(end, this.lines.endOf(end)))
    );
  }

  /** The text between a string's quotes, with escapes as written. An f-string with fields has none. */
  contentOf(node: Node): string | undefined {
    if (!isString(node)) return undefined;
    const parts = node.type === 'string' ? [node] : node.children;
    if (parts.some((part) => part.children.length || this.text[part.start] === '`'))
      return undefined;
    return parts.map((part) => /^\w*('''|"""|'|")(.*)\1$/s.exec(this.textOf(part))?.[2]).join('');
  }
}
