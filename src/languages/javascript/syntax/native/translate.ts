// From oxc's tree to the one that Babel makes of the same text, field for field.
/* eslint-disable @typescript-eslint/no-explicit-any -- the input is read by a table of field names */
import type { File } from '@babel/types';
import type { Comment, Program } from 'oxc-parser' with { 'resolution-mode': 'import' };
import { SHAPES, fieldsOf, type Field } from './fields';
import { LazyLocation, Lines } from './locations';

type Loose = Record<string, any>;

/** Thrown for syntax that is left to Babel. */
export class Untranslated extends Error {}

const ARROW = fieldsOf('returnType? params body typeParameters?');
const GENERIC_ASYNC_ARROW = fieldsOf('typeParameters params returnType? body');
const METHOD = fieldsOf('id generator async typeParameters? params returnType? body');
const MEMBER = fieldsOf(
  'accessibility? override? declare? readonly? static key optional? definite?',
);
const PROPERTY = fieldsOf('typeAnnotation? value');
const TYPE_PARAMETER = fieldsOf('const? in? out? constraint? default?');
const ANNOTATION = fieldsOf('optional? typeAnnotation?');
const ENUM = fieldsOf('const? declare? id');

class Translator {
  private readonly lines: Lines;
  /** TypeScript's tree counts a template's delimiters as part of its pieces. */
  private readonly delimiter: number;

  constructor(
    private readonly text: string,
    isTypeScript: boolean,
  ) {
    this.lines = new Lines(text);
    this.delimiter = Number(isTypeScript);
  }

  file(source: Loose, comments: Comment[]): Loose {
    const [start, end] = [this.text.startsWith('\ufeff') ? 1 : 0, this.text.length];
    const { hashbang, sourceType } = source;
    const program = this.make('Program', start, end);
    program.sourceType = sourceType;
    program.interpreter = hashbang && {
      ...this.make('InterpreterDirective', hashbang.start, hashbang.end),
      value: hashbang.value,
    };
    return {
      ...this.make('File', start, end),
      program: this.withBody(program, source.body),
      comments: comments
        .filter((comment) => comment.start !== hashbang?.start)
        .map(({ type, value, start, end }) => {
          if (this.text[start] !== '/') throw new Untranslated();
          const loc = new LazyLocation(this.lines, start, end);
          return { type: type === 'Line' ? 'CommentLine' : 'CommentBlock', value, start, end, loc };
        }),
    };
  }

  private make(type: string, start: number, end: number): Loose {
    return { type, start, end, loc: new LazyLocation(this.lines, start, end) };
  }

  private list(sources: Loose[]): (Loose | null)[] {
    return sources.map((source) => source && this.node(source));
  }

  private fill(node: Loose, source: Loose, fields: Field[]): Loose {
    for (let index = 0; index < fields.length; index++) {
      const { from, to, isOptional } = fields[index]!;
      const value = source[from];
      if (isOptional && (!value || value.length === 0)) continue;
      if (typeof value !== 'object' || value === null) node[to] = value;
      else node[to] = Array.isArray(value) ? this.list(value) : this.node(value);
    }
    return node;
  }

  /** The commonest kinds are written as literals, which V8 makes several times faster. */
  private node(source: Loose): Loose {
    const { type, start, end } = source;
    if (source.decorators?.length) throw new Untranslated();
    const loc = new LazyLocation(this.lines, start, end);
    switch (type) {
      case 'Identifier': {
        const { name } = source;
        // Where it is a name, the two parsers may not agree that the file is a script.
        if (name === 'await') throw new Untranslated();
        const node = { type, start, end, loc, name, parent: undefined };
        return source.typeAnnotation || source.optional
          ? this.fill(node, source, ANNOTATION)
          : node;
      }
      case 'Literal':
        return this.literal(source, loc);
      case 'CallExpression': {
        const callee = this.node(source.callee);
        const node: Loose = {
          type,
          start,
          end,
          loc,
          callee,
          arguments: this.list(source.arguments),
          parent: undefined,
        };
        if (source.typeArguments) node.typeParameters = this.node(source.typeArguments);
        return this.inChain(node, callee, source.optional);
      }
      case 'MemberExpression': {
        const [object, property] = [this.node(source.object), this.node(source.property)];
        const node = {
          type,
          start,
          end,
          loc,
          object,
          computed: source.computed,
          property,
          parent: undefined,
        };
        return this.inChain(node, object, source.optional);
      }
      case 'ExpressionStatement':
        return {
          type,
          start,
          end,
          loc,
          expression: this.node(source.expression),
          parent: undefined,
        };
      case 'Property':
        return this.property(source, loc);
      case 'BinaryExpression': {
        const [left, right] = [this.node(source.left), this.node(source.right)];
        return { type, start, end, loc, left, operator: source.operator, right, parent: undefined };
      }
      case 'VariableDeclaration': {
        const declarations = this.list(source.declarations);
        const node = { type, start, end, loc, declarations, kind: source.kind, parent: undefined };
        return source.declare ? { ...node, declare: true } : node;
      }
      case 'VariableDeclarator': {
        const [id, init] = [this.node(source.id), source.init && this.node(source.init)];
        const node = { type, start, end, loc, id, init, parent: undefined };
        return source.definite ? { ...node, definite: true } : node;
      }
      case 'AssignmentExpression':
      case 'UpdateExpression': {
        // oxc forgets the parentheses around a target.
        const target = source.left ?? source.argument;
        if (source.prefix ? target.end !== end : target.start !== start) throw new Untranslated();
        break;
      }
      case 'ArrowFunctionExpression': {
        if (source.typeParameters || source.returnType) break;
        return {
          type,
          start,
          end,
          loc,
          id: null,
          generator: false,
          async: source.async,
          params: this.list(source.params),
          body: this.node(source.body),
          parent: undefined,
        };
      }
      case 'ObjectExpression':
        return {
          type,
          start,
          end,
          loc,
          properties: this.list(source.properties),
          parent: undefined,
        };
      case 'ArrayExpression':
        return { type, start, end, loc, elements: this.list(source.elements), parent: undefined };
      case 'BlockStatement':
        return this.withBody(
          { type, start, end, loc, body: null, directives: null, parent: undefined },
          source.body,
        );
    }
    const shape = SHAPES.get(type);
    if (!shape || source.phase) return this.reshaped(source, { type, start, end, loc });
    const node = this.fill({ type: shape.type, start, end, loc }, source, shape.fields);
    if (shape.type === 'TSExpressionWithTypeArguments' && node.expression.type !== 'Identifier')
      throw new Untranslated();
    return node;
  }

  private reshaped(source: Loose, node: Loose): Loose {
    const { start, end } = source;
    switch (source.type) {
      case 'ArrowFunctionExpression': {
        const fields = source.async && source.typeParameters ? GENERIC_ASYNC_ARROW : ARROW;
        return this.fill(
          { ...node, id: null, generator: false, async: source.async },
          source,
          fields,
        );
      }
      case 'ParenthesizedExpression': {
        const inner = this.node(source.expression);
        inner.extra = { ...inner.extra, parenthesized: true, parenStart: start };
        return inner;
      }
      case 'ChainExpression':
        return this.node(source.expression);
      case 'TemplateLiteral':
        node.expressions = this.list(source.expressions);
        node.quasis = source.quasis.map(({ start, end, value, tail }: Loose) => ({
          ...this.make(
            'TemplateElement',
            start + this.delimiter,
            end - this.delimiter * (tail ? 1 : 2),
          ),
          value,
          tail,
        }));
        return node;
      case 'PrivateIdentifier':
        return {
          ...node,
          type: 'PrivateName',
          id: { ...this.make('Identifier', start + 1, end), name: source.name },
        };
      case 'ImportExpression':
        if (source.phase) break;
        return {
          ...node,
          type: 'CallExpression',
          callee: this.make('Import', start, start + 'import'.length),
          arguments: this.list([source.source, source.options ?? []].flat()),
        };
      case 'ExportAllDeclaration':
        if (source.exported || source.attributes.length) break;
        return { ...node, exportKind: source.exportKind, source: this.node(source.source) };
      case 'MethodDefinition':
        if (!source.value.body) break;
        this.member(node, source, 'Method').kind = source.kind;
        return this.fill(node, source.value, METHOD);
      case 'PropertyDefinition':
        return this.fill(this.member(node, source, 'Property'), source, PROPERTY);
      case 'JSXText':
        if (source.raw.includes('&') || source.raw.includes('\r')) break;
        return { ...node, extra: { rawValue: source.value, raw: source.raw }, value: source.value };
      case 'TSTypeParameter':
        return this.fill({ ...node, name: source.name.name }, source, TYPE_PARAMETER);
      case 'TSEnumDeclaration':
        return { ...this.fill(node, source, ENUM), members: this.list(source.body.members) };
    }
    throw new Untranslated();
  }

  private member(node: Loose, source: Loose, kind: string): Loose {
    const isPrivate = source.key.type === 'PrivateIdentifier';
    node.type = `Class${isPrivate ? 'Private' : ''}${kind}`;
    if (!isPrivate || (kind === 'Method' && (source.kind !== 'method' || source.value.async)))
      node.computed = source.computed;
    return this.fill(node, source, MEMBER);
  }

  /** For Babel, every link after a `?.` is optional too, up to the next parenthesis. */
  private inChain(node: Loose, previous: Loose, optional: boolean): Loose {
    while (previous.type === 'TSNonNullExpression' && !previous.extra)
      previous = previous.expression;
    if (optional || (previous.optional !== undefined && !previous.extra)) {
      node.type = `Optional${node.type}`;
      node.optional = optional;
    }
    return node;
  }

  private literal({ start, end, value, raw, regex, bigint }: Loose, loc: LazyLocation): Loose {
    if (regex) {
      const flags = raw.slice(raw.lastIndexOf('/') + 1);
      return { type: 'RegExpLiteral', start, end, loc, extra: { raw }, ...regex, flags };
    }
    if (value === null) return { type: 'NullLiteral', start, end, loc };
    if (typeof value === 'boolean') return { type: 'BooleanLiteral', start, end, loc, value };
    if (bigint !== undefined) value = raw.slice(0, -1).replaceAll('_', '');
    const type =
      bigint !== undefined
        ? 'BigIntLiteral'
        : typeof value === 'string'
          ? 'StringLiteral'
          : 'NumericLiteral';
    return { type, start, end, loc, extra: { rawValue: value, raw }, value, parent: undefined };
  }

  private property(source: Loose, loc: LazyLocation): Loose {
    const { start, end, method, computed, shorthand, kind } = source;
    const key = this.node(source.key);
    if (method || kind !== 'init') {
      const node = {
        type: 'ObjectMethod',
        start,
        end,
        loc,
        method,
        key,
        computed,
        kind: method ? 'method' : kind,
      };
      return this.fill(node, source.value, METHOD);
    }
    const value = this.node(source.value);
    return {
      type: 'ObjectProperty',
      start,
      end,
      loc,
      method,
      key,
      computed,
      shorthand,
      value,
      parent: undefined,
    };
  }

  private withBody(node: Loose, statements: Loose[]): Loose {
    let count = 0;
    while (typeof statements[count]?.directive === 'string') count++;
    node.body = this.list(count ? statements.slice(count) : statements);
    node.directives = statements.slice(0, count).map(({ start, end, directive, expression }) => ({
      ...this.make('Directive', start, end),
      value: {
        ...this.make('DirectiveLiteral', expression.start, expression.end),
        extra: { rawValue: directive, raw: expression.raw, expressionValue: expression.value },
        value: directive,
      },
    }));
    return node;
  }
}

export const translate = (
  text: string,
  program: Program,
  comments: Comment[],
  isTypeScript: boolean,
): File => new Translator(text, isTypeScript).file(program, comments) as File;
