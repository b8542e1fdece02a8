// Decides which expressions of a file stand for a legacy helper.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import type { DialectName, Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import { isWebPlatformTest } from '../dialects/detect';
import type { Narrowing } from '../meaning/meaning';
import { opaque, type Value } from '../meaning/values';
import { bindingOf, type Binding } from '../syntax/bindings';
import {
  dottedName,
  isMember,
  isNamed,
  keyName,
  parentOf,
  unwrap,
  type Member,
} from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { withAdvice } from './advice';
import { Answers, isGlobalHelperPath, type Answer } from './answers';
import { declaredNarrowing } from './asserts-clause';
import { exportsOf } from './exports';
import { Globals } from './globals';
import { libraryMember } from './libraries';
import { TOOLS_MODULE, Tracer } from './tracer';
import type { Vocabulary } from './vocabulary';
import type { Workspace } from './workspace';

export interface Helper extends Answer {
  name: string;
  narrows?: Narrowing;
}

/** Unlike a parameter or a loop's variable, which only hides a helper's name. */
const isGivenAValue = ({ kind, declaration }: Binding): boolean =>
  kind !== 'parameter' && (declaration as t.VariableDeclarator).init !== null;

const isOnThis = (member: Member): boolean => unwrap(member.object).type === 'ThisExpression';

export class Helpers {
  readonly answers: Answers;
  private readonly dialect: DialectName;
  private readonly globals: Globals;
  private readonly found = new Map<unknown, Map<string, Helper | undefined>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    options: Options,
    private readonly vocabulary: Vocabulary,
  ) {
    this.dialect = options.dialect ?? (isWebPlatformTest(file) ? 'wpt' : 'nose');
    this.globals = new Globals(workspace, file, vocabulary.globalNames);
    this.answers = new Answers(
      workspace,
      this.globals,
      vocabulary,
      this.dialect,
      options.dialect !== undefined,
    );
  }

  /** Chai has more methods than any list of ours, so there every property of `assert` is a candidate. */
  namesToFind(): ReadonlySet<string> {
    if (this.dialect !== 'chai') return this.vocabulary.names;
    const methods = (this.file.names.get('assert') ?? []).flatMap((node) => {
      const member = [parentOf(node), parentOf(parentOf(node)!)].findLast(isMember);
      return (member && keyName(member)) ?? [];
    });
    return new Set([...this.vocabulary.names, ...methods]);
  }

  /** The legacy helper that an expression of this file stands for, if any. */
  at(expression: t.Node): Helper | undefined {
    const node = unwrap(expression);
    const root = isMember(node) ? unwrap(node.object) : node;
    if (root.type !== 'Identifier') return this.identify(node);
    const byName = cached(this.found, bindingOf(root), () => new Map());
    return cached(byName, dottedName(node) ?? '', () => this.identify(node));
  }

  valueOf(node: t.Node): Value {
    return new Tracer(this.workspace).trace(this.file, node);
  }

  /** Whether a module that this file could import has a named export `assert`. */
  exportsAssert(module: string): boolean {
    const loaded = this.workspace.openImport(module, this.file);
    return loaded instanceof SourceFile && exportsOf(loaded).named.has('assert');
  }

  isThisFile(module: string): boolean {
    return this.workspace.host.resolve(module, this.file.path) === this.file.path;
  }

  private identify(node: t.Node): Helper | undefined {
    const tracer = new Tracer(this.workspace);
    const traced = tracer.trace(this.file, node);
    const binding = bindingOf(node);
    // A variable with a helper's name is worth a report even when we cannot tell what it holds.
    const value =
      traced.kind === 'unrelated' && binding && isGivenAValue(binding)
        ? opaque(this.file, binding.id)
        : traced;
    if (isMember(node)) {
      const written = isOnThis(node) ? `this.${keyName(node)}` : (dottedName(node) ?? '');
      if (this.vocabulary.stated.has(written))
        return this.complete(written, this.answers.stated(written), value);
      const isOnTestCase =
        this.dialect === 'unittest' && (isOnThis(node) || isNamed(unwrap(node.object), 'self'));
      if (isOnTestCase) return this.testCaseMethod(keyName(node) ?? '', value);
    }
    if (this.isForeign(value, isMember(node))) return undefined;
    const { names } = tracer;
    const stated = names.find((name) => this.vocabulary.stated.has(name));
    if (stated) return this.complete(stated, this.answers.stated(stated), value);
    if (value.kind === 'external' && value.module === TOOLS_MODULE) return undefined;
    const member = libraryMember(value, this.dialect);
    const name =
      names.findLast((one) => this.isHelperName(one)) ??
      (member?.isLegacy ? member.name : undefined);
    return name ? this.complete(name, this.answers.forValue(value, names), value) : undefined;
  }

  private testCaseMethod(name: string, value: Value): Helper | undefined {
    if (this.vocabulary.stated.has(name))
      return this.complete(name, this.answers.stated(name), value);
    if (!hasName(DIALECTS.unittest, name)) return undefined;
    const isOutOfSight = value.kind === 'unrelated' || value.kind === 'global';
    return this.complete(
      name,
      isOutOfSight ? this.answers.fromTables(name) : this.answers.forValue(value, [name]),
      value,
    );
  }

  /** A parameter, or a method of some object that only happens to have a helper's name. */
  private isForeign(value: Value, isMethod: boolean): boolean {
    if (value.kind === 'global')
      return !isGlobalHelperPath(value.path) && !libraryMember(value, this.dialect)?.isLegacy;
    if (!isMethod || value.kind !== 'function') return value.kind === 'unrelated';
    const { file, node } = value;
    return node.type === 'ClassMethod' && !node.static
      ? true
      : file === this.file && node.type !== 'FunctionDeclaration';
  }

  private isHelperName(name: string): boolean {
    const isByName = this.dialect === 'wpt' || this.dialect === 'deno';
    return hasName(DIALECTS.nose, name) || (isByName && hasName(DIALECTS[this.dialect], name));
  }

  private complete(name: string, answer: Answer | undefined, value: Value): Helper | undefined {
    if (!answer) return undefined;
    const { meaning, origin } = answer;
    const definition = answer.definition ?? (value.kind === 'function' ? value : undefined);
    if (meaning instanceof Refusal)
      return {
        ...answer,
        name,
        definition,
        meaning: withAdvice(meaning, name, this.dialect, definition?.node),
      };
    const { file: caller, globals, workspace } = this;
    const declared = caller.isTypeScript
      ? declaredNarrowing(name, {
          value,
          home: definition?.file,
          caller,
          globals,
          host: workspace.host,
        })
      : undefined;
    return {
      ...answer,
      name,
      definition,
      narrows: declared ?? (origin.kind === 'dialect' ? meaning.narrows : undefined),
    };
  }
}
