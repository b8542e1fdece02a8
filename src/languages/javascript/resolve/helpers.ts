// Decides which expressions of a file stand for a legacy helper.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import type { DialectName } from '../../../model/options';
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
  rootOf,
  unwrap,
  type Member,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { withAdvice } from './advice';
import { answersFor, isGlobalHelperPath, type Answers, type Answer, type Traced } from './answers';
import { declaredNarrowing } from './asserts-clause';
import { globalsOf } from './globals';
import { TOOLS_MODULE, libraryMember } from './libraries';
import type { Likeness } from './names';
import { replacedMethod } from './patches';
import { isNamesake } from './sorting';
import { Tracer, type TraceScope } from './tracer';
import { forTests, unlistedHelper } from './unlisted';
import type { Vocabulary } from './vocabulary';
import type { Workspace } from './workspace';
import { writesOf } from './writes';

export interface Helper extends Answer {
  name: string;
  narrows?: Narrowing;
  /** Set for one that no table or option names, and that was found by what it does. */
  likeness?: Likeness;
}

/** Unlike a parameter or a loop's variable, which only hides a helper's name. */
const isGivenAValue = ({ kind, declaration }: Binding): boolean =>
  kind !== 'parameter' && (declaration as t.VariableDeclarator).init !== null;

const isOnThis = (member: Member): boolean => unwrap(member.object).type === 'ThisExpression';

export class Helpers {
  readonly answers: Answers;
  private readonly dialect: DialectName;
  private readonly found = new Map<unknown, Map<string, Helper | undefined>>();
  private readonly forTestsOnly: TraceScope;

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    private readonly vocabulary: Vocabulary,
  ) {
    this.dialect = vocabulary.dialect ?? (this.usesHarness() ? 'wpt' : 'nose');
    this.answers = answersFor(workspace, vocabulary, this.dialect);
    this.forTestsOnly = forTests(workspace);
  }

  /** Chai has more methods than any list of ours, so there every property of `assert` is a candidate. */
  listedNames(): ReadonlySet<string> {
    if (this.dialect !== 'chai') return this.vocabulary.names;
    const methods = (this.file.names.get('assert') ?? []).flatMap((node) => {
      const member = [parentOf(node), parentOf(parentOf(node)!)].findLast(isMember);
      return (member && keyName(member)) ?? [];
    });
    return new Set([...this.vocabulary.names, ...methods]);
  }

  /**
   * The legacy helper that an expression of this file stands for, if any. Unless `isLikely`, the
   * code under test is not opened to find out.
   */
  at(expression: t.Node, isLikely = true): Helper | undefined {
    const node = unwrap(expression);
    const root = rootOf(node);
    const identify = (): Helper | undefined =>
      this.identify(node, isLikely ? undefined : this.forTestsOnly);
    const written = dottedName(node);
    const binding = bindingOf(root);
    // A variable that is assigned again may hold another function at each call.
    const varies = binding && binding.writes.length + binding.redeclarations.length > 0;
    if (!written || varies) return identify();
    const byName = cached(this.found, binding, () => new Map());
    // A call sees the assignments to that property which come before it.
    const writes = isMember(node) ? writesOf(this.file, keyName(node)!) : [];
    const key = `${written} ${writes.filter(({ site }) => site.end! <= node.start!).length}`;
    return byName.get(key) ?? cached(byName, isLikely ? key : ` ${key}`, identify);
  }

  valueOf(node: t.Node): Value {
    return new Tracer(this.workspace).trace(this.file, node);
  }

  private usesHarness(): boolean {
    const { file } = this;
    if (isWebPlatformTest(file)) return true;
    const mayCallIt = /\bassert_/.test(file.text) && !file.usesCommonJs;
    const callsGlobal = (): boolean =>
      [...DIALECTS.wpt.meanings.keys()].some((name) => file.globalUses(name).length > 0);
    return mayCallIt && callsGlobal() && globalsOf(this.workspace, file).isBesideHarness;
  }

  private identify(node: t.Node, scope?: TraceScope): Helper | undefined {
    const helper = this.recognise(node, scope);
    if (!helper?.definition || helper.origin.kind === 'stated') return helper;
    const { definition } = helper;
    const { workspace, file } = this;
    const method = replacedMethod(workspace, definition, { file, node }, (value) =>
      globalsOf(workspace, file).resolve(value),
    );
    if (!method) return helper;
    const meaning = new Refusal('not-understood', {
      detail: `its \`${method}\` is replaced`,
      definition: definition.file.locate(definition.node),
    });
    return { ...helper, meaning };
  }

  private recognise(node: t.Node, scope?: TraceScope): Helper | undefined {
    const traced = this.answers.trace(this.file, node, scope);
    const { stated } = this.vocabulary;
    const binding = bindingOf(node);
    // A variable with a helper's name is worth a report even when we cannot tell what it holds.
    const value =
      traced.value.kind === 'unrelated' && binding && isGivenAValue(binding) && !scope
        ? opaque(this.file, binding.id)
        : traced.value;
    if (isMember(node)) {
      const written = isOnThis(node) ? `this.${keyName(node)}` : (dottedName(node) ?? '');
      if (stated.has(written))
        return this.complete(written, this.answers.stated(written, value), traced);
      const isOnTestCase =
        this.dialect === 'unittest' && (isOnThis(node) || isNamed(unwrap(node.object), 'self'));
      const method = isOnTestCase && this.testCaseMethod(keyName(node) ?? '', traced);
      if (method) return method;
    }
    if (
      value.kind === 'external' &&
      value.module === TOOLS_MODULE &&
      !traced.names.some((name) => stated.has(name))
    )
      return undefined;
    const listed = this.isForeign(value, isMember(node)) ? undefined : this.listed(traced, value);
    if (listed !== undefined) return listed ?? undefined;
    const { file, workspace, answers, dialect } = this;
    const unlisted = unlistedHelper(node, traced, { file, workspace, answers, dialect });
    if (!unlisted) return undefined;
    const { name, likeness, answer } = unlisted;
    if (stated.has(name)) return this.complete(name, answers.stated(name, value), traced);
    return { ...this.complete(name, answer, traced), likeness };
  }

  /** Null for what has a listed name and is no helper. */
  private listed(traced: Traced, value: Value): Helper | null | undefined {
    const { names, furtherNames } = traced;
    const stated = [...names, ...furtherNames].find((name) => this.vocabulary.stated.has(name));
    if (stated) return this.complete(stated, this.answers.stated(stated, value), traced);
    const member = libraryMember(value, this.dialect);
    const name =
      names.findLast((one) => this.isHelperName(one)) ??
      (member?.isLegacy ? member.name : furtherNames.find((one) => this.isHelperName(one)));
    if (!name) return undefined;
    const answer = this.answers.forValue(this.file, value, names);
    const { definition, reading } = answer ?? {};
    if (!answer || (reading && isNamesake(definition!, reading, name))) return null;
    return this.complete(name, answer, traced);
  }

  private testCaseMethod(name: string, traced: Traced): Helper | undefined {
    const { value } = traced;
    if (this.vocabulary.stated.has(name))
      return this.complete(name, this.answers.stated(name, value), traced);
    if (!hasName(DIALECTS.unittest, name)) return undefined;
    const isOutOfSight = value.kind === 'unrelated' || value.kind === 'global';
    const answer = isOutOfSight
      ? this.answers.fromTables(name)
      : this.answers.forValue(this.file, value, [name]);
    return answer && this.complete(name, answer, traced);
  }

  /** A parameter, or a method of some object that may only happen to have a helper's name. */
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

  private complete(name: string, answer: Answer, { value, local }: Traced): Helper {
    const { origin } = answer;
    const definition = answer.definition ?? (value.kind === 'function' ? value : undefined);
    const meaning = withAdvice(answer, name, this.dialect, this.file, definition);
    const helper = { ...answer, name, definition, meaning };
    if (meaning instanceof Refusal) return helper;
    const { file: caller, workspace } = this;
    const declared = caller.isTypeScript
      ? declaredNarrowing(name, {
          value: local,
          home: definition?.file,
          caller,
          globals: globalsOf(workspace, caller),
          host: workspace.host,
        })
      : undefined;
    return {
      ...helper,
      narrows: declared ?? (origin.kind === 'dialect' ? meaning.narrows : undefined),
    };
  }
}
