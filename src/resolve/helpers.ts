// Decides what a name means: the user's word, then its definition, then the dialect, then nose.
import type * as t from '@babel/types';
import { cached } from '../core/collections';
import { Refusal } from '../core/reasons';
import type { DialectName, Location, Options, Origin } from '../core/types';
import { DIALECTS, hasName } from '../dialects';
import { CHAI_MODULE, chaiMeaning } from '../dialects/chai';
import { DENO_MODULE } from '../dialects/deno';
import { isWebPlatformTest } from '../dialects/detect';
import { NODE_MODULE, nodeMeaning, nodeMethod } from '../dialects/node';
import { fingerprint } from '../meaning/derived';
import type { Meaning, Narrowing } from '../meaning/meaning';
import { bindingOf, type Binding } from '../parse/bindings';
import { dottedName, isMember, isNamed, keyName, parentOf, unwrap } from '../parse/nodes';
import { SourceFile } from '../parse/source-file';
import { readDefinition } from './definition';
import { exportsOf } from './exports';
import { Globals } from './globals';
import { TOOLS_MODULE, Tracer, isKnownModule } from './tracer';
import { opaque, type Value } from './values';
import type { Vocabulary } from './vocabulary';
import type { Workspace } from './workspace';

export interface Helper {
  name: string;
  meaning: Meaning | Refusal;
  origin: Origin;
  /** Its function, when that was found. */
  definition?: { file: SourceFile; node: t.Function };
  narrows?: Narrowing;
  /** Whether it is a method of node:assert, and so throws what the raw form will. */
  isNodeMethod?: boolean;
  /** Whether its definition calls another helper, whose calls may be converted too. */
  delegates?: boolean;
}

type Answer = Omit<Helper, 'name'>;

const ASSUMED: Origin = { kind: 'assumed' };
const definedIn = (file: string): Origin => ({ kind: 'definition', file });
const definitions = new WeakMap<t.Node, WeakMap<Vocabulary, Answer | undefined>>();

/** The `asserts` clause of the first signature of `name` in these texts. */
function narrowingIn(texts: Iterable<string>, name: string): Narrowing | undefined {
  const signature = new RegExp(
    `(?<![\\w$])${name.replaceAll('$', '\\$')}\\s*[:=]?\\s*(?:<[^(]*(?:\\([^)]*\\)[^(]*)?>)?\\((?:[^()]|\\([^()]*\\))*\\)\\s*(?::|=>)\\s*asserts\\s+\\w+(\\s+is\\b)?`,
  );
  for (const text of texts) {
    const match = text.includes('asserts ') && signature.exec(text);
    if (match) return match[1] ? 'operand' : 'condition';
  }
  return undefined;
}

/** Unlike a parameter or a loop's variable, which only hides a helper's name. */
const isGivenAValue = ({ kind, declaration }: Binding): boolean =>
  kind !== 'parameter' && (declaration as t.VariableDeclarator).init !== null;

export class Helpers {
  readonly dialect: DialectName;
  private readonly globals: Globals;
  private readonly found = new Map<unknown, Map<string, Helper | undefined>>();
  private readonly followedGlobals = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    private readonly options: Options,
    private readonly vocabulary: Vocabulary,
  ) {
    this.dialect = options.dialect ?? (isWebPlatformTest(file) ? 'wpt' : 'nose');
    this.globals = new Globals(workspace, file, vocabulary.globalNames);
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

  valueOf(file: SourceFile, node: t.Node): Value {
    return new Tracer(this.workspace).trace(file, node);
  }

  /** Whether a module that this file could import has a named export `assert`. */
  exportsAssert(module: string): boolean {
    const loaded = this.workspace.openImport(module, this.file);
    return loaded instanceof SourceFile && exportsOf(loaded).named.has('assert');
  }

  isThisFile(module: string): boolean {
    return this.workspace.host.resolve(module, this.file.path) === this.file.path;
  }

  /** What a function means, whatever it is called. */
  answerFor(file: SourceFile, callee: t.Node): Answer | undefined {
    const tracer = new Tracer(this.workspace);
    const value = tracer.trace(file, callee);
    const stated = tracer.names.map((name) => this.vocabulary.stated.get(name)).find(Boolean);
    return stated
      ? { meaning: stated, origin: { kind: 'stated' } }
      : this.answer(value, tracer.names);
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
    const receiver = isMember(node) ? unwrap(node.object) : undefined;
    const isOnSelf = receiver?.type === 'ThisExpression' || isNamed(receiver, 'self');
    const isTestCaseMethod = isOnSelf && this.dialect === 'unittest';
    const written =
      receiver?.type === 'ThisExpression'
        ? `this.${keyName(node as t.MemberExpression)}`
        : dottedName(node);
    const isForeign = this.isForeign(value, receiver !== undefined) && !isTestCaseMethod;
    const names = isForeign
      ? []
      : isTestCaseMethod
        ? [keyName(node as t.MemberExpression) ?? '']
        : tracer.names;

    const statedName = [...(receiver && written ? [written] : []), ...names].find((name) =>
      this.vocabulary.stated.has(name),
    );
    if (statedName)
      return this.complete(
        statedName,
        { meaning: this.vocabulary.stated.get(statedName)!, origin: { kind: 'stated' } },
        value,
      );
    if (isForeign) return undefined;

    if (value.kind === 'external' && value.module === TOOLS_MODULE) return undefined;
    const isInherited = isTestCaseMethod && (value.kind === 'unrelated' || value.kind === 'global');
    const name =
      names.findLast((one) => this.isHelperName(one, isTestCaseMethod)) ?? this.libraryName(value);
    if (!name) return undefined;
    const answer = isInherited ? this.fromTables(name) : this.answer(value, names);
    return answer && this.complete(name, answer, value);
  }

  /** A parameter, or a method of some object that only happens to have a helper's name. */
  private isForeign(value: Value, isMethod: boolean): boolean {
    if (value.kind === 'unrelated') return true;
    if (value.kind === 'global')
      return (
        value.path.length !== 1 && !this.libraryName(value) && !this.isGlobalNamespace(value.path)
      );
    const isOwnMethod =
      isMethod && value.kind === 'function' && value.node.type !== 'FunctionDeclaration';
    return (
      isOwnMethod &&
      (value.file === this.file || (value.node.type === 'ClassMethod' && !value.node.static))
    );
  }

  private isGlobalNamespace(path: string[]): boolean {
    return path.length === 2 && this.isHelperName(path[1]!, false) && /^(nose|nt)$/.test(path[0]!);
  }

  private isHelperName(name: string, isTestCaseMethod: boolean): boolean {
    if (isTestCaseMethod) return hasName(DIALECTS.unittest, name);
    const isByName = this.dialect === 'wpt' || this.dialect === 'deno';
    return hasName(DIALECTS.nose, name) || (isByName && hasName(DIALECTS[this.dialect], name));
  }

  /** The name of a library's assertion, when that library is to be converted. */
  private libraryName(value: Value): string | undefined {
    const path = this.libraryPath(value);
    if (!path) return undefined;
    const [module, ...keys] = path as [string, ...string[]];
    const last = keys.at(-1) ?? '';
    if (DENO_MODULE.test(module)) return hasName(DIALECTS.deno, last) ? last : undefined;
    if (this.dialect === 'node' && NODE_MODULE.test(module))
      return DIALECTS.node.meanings.has(last) &&
        DIALECTS.node.meanings.has(nodeMethod(module, keys).name)
        ? last
        : undefined;
    const isChai = this.dialect === 'chai' && CHAI_MODULE.test(module) && keys.at(-2) === 'assert';
    return isChai && chaiMeaning(last) ? last : undefined;
  }

  /** The module and the properties under it. With `--dialect`, a global `assert` is that library's. */
  private libraryPath(value: Value): string[] | undefined {
    if (value.kind === 'external') return [value.module, ...value.path];
    if (value.kind !== 'global' || value.path.length < 2) return undefined;
    if (value.path[0] === 'chai') return value.path;
    if (value.path[0] !== 'assert') return undefined;
    return this.dialect === 'chai'
      ? ['chai', ...value.path]
      : this.dialect === 'node'
        ? value.path
        : undefined;
  }

  private complete(name: string, answer: Answer, value: Value): Helper {
    let { meaning } = answer;
    if (meaning instanceof Refusal && /^(not-understood|never-throws)$/.test(meaning.reason)) {
      meaning = new Refusal(meaning.reason, {
        ...meaning.specifics,
        nextStep: this.adviceFor(name, meaning),
      });
    }
    const definition = answer.definition ?? (value.kind === 'function' ? value : undefined);
    const declared = this.file.isTypeScript
      ? narrowingIn(this.typings(value, definition?.file), name)
      : undefined;
    const isLibrary = answer.origin.kind === 'dialect' && !(meaning instanceof Refusal);
    return {
      ...answer,
      name,
      meaning,
      definition,
      narrows: declared ?? (isLibrary ? (meaning as Meaning).narrows : undefined),
    };
  }

  private *typings(value: Value, home: SourceFile | undefined): Iterable<string> {
    if (value.kind === 'external' && value.typings) yield value.typings.text;
    if (home) yield home.text;
    if (home && !home.isTypeScript)
      yield this.workspace.host.readFile(home.path.replace(/\.([mc]?)js$/, '.d.$1ts')) ?? '';
    if (value.kind !== 'global') return;
    yield this.file.text;
    yield* this.globals.typings();
  }

  private adviceFor(name: string, { reason }: Refusal): string {
    const isNose =
      DIALECTS.nose.meanings.has(name) &&
      !(this.dialect === 'wpt' && DIALECTS.wpt.meanings.has(name));
    const isTabled = DIALECTS[this.dialect].meanings.has(name);
    const usual = isNose
      ? name.replace(/^assert_(not_)?(equals|eq)$/, 'assert_$1equal')
      : isTabled
        ? `${this.dialect}.${name}`
        : undefined;
    const template = `--assume '${name}=(a, b, msg) => …'`;
    const advice = usual
      ? `if it has the usual meaning, try --assume ${name}=${usual}; else ${template}`
      : `try ${template}`;
    return reason === 'never-throws' ? `make it throw; or, ${advice}` : advice;
  }

  private answer(value: Value, names: string[]): Answer | undefined {
    const library = this.libraryPath(value);
    if (library && isKnownModule(library[0]!))
      return this.fromLibrary(library[0]!, library.slice(1));
    switch (value.kind) {
      case 'function':
        return this.fromDefinition(value, names.at(-1) ?? 'check');
      case 'external':
        return this.fromUnreadModule(value.module, value.path, names);
      case 'global':
        return this.fromGlobal(value.path.at(-1) ?? '');
      case 'opaque':
        return this.unread('not-understood', value.location);
      default:
        return undefined;
    }
  }

  private unread(
    reason: 'not-understood' | 'conflicting-definitions',
    definition?: Location,
    detail?: string,
  ): Answer {
    return {
      meaning: new Refusal(reason, { definition, detail }),
      origin: definition ? definedIn(definition.file) : ASSUMED,
    };
  }

  private fromLibrary(module: string, path: string[]): Answer | undefined {
    const last = path.at(-1) ?? '';
    const answer = (dialect: DialectName, meaning: Meaning | Refusal | undefined): Answer =>
      meaning
        ? {
            meaning,
            origin: { kind: 'dialect', dialect, detected: dialect !== this.options.dialect },
          }
        : this.unread('not-understood', undefined, `from ${module}`);
    if (NODE_MODULE.test(module)) {
      const { name } = nodeMethod(module, path);
      return { ...answer('node', nodeMeaning(name)), isNodeMethod: true };
    }
    if (last === 'assert' && module !== TOOLS_MODULE)
      return answer(DENO_MODULE.test(module) ? 'deno' : 'chai', nodeMeaning('ok'));
    if (DENO_MODULE.test(module))
      return answer('deno', DIALECTS.deno.meanings.get(last) ?? DIALECTS.deno.left.get(last));
    return answer(
      'chai',
      CHAI_MODULE.test(module) && path.at(-2) === 'assert' ? chaiMeaning(last) : undefined,
    );
  }

  private fromUnreadModule(module: string, path: string[], names: string[]): Answer | undefined {
    const keys = path.filter((key, index) => key !== 'default' || index > 0);
    // `import assert_equal from …` has no name but the one it is given here.
    const name = keys.at(-1) ?? names.findLast((one) => one !== 'default') ?? '';
    const isInNamespace = keys.length <= 1 || keys[0] === 'tools';
    if (!isInNamespace)
      return this.unread(
        'not-understood',
        undefined,
        `a method of ${keys[0]} from ${module}, which cannot be resolved`,
      );
    return (
      this.fromTables(name) ??
      this.unread(
        'not-understood',
        undefined,
        `it is ${name} from ${module}, which cannot be resolved`,
      )
    );
  }

  private fromTables(name: string): Answer | undefined {
    const isByName = this.dialect !== 'node' && this.dialect !== 'chai';
    const table = [...(isByName ? [DIALECTS[this.dialect]] : []), DIALECTS.nose].find((dialect) =>
      hasName(dialect, name),
    );
    if (!table) return undefined;
    const isChosen = table.name === this.options.dialect;
    const origin: Origin =
      table.name === 'nose' && !isChosen
        ? ASSUMED
        : { kind: 'dialect', dialect: table.name, detected: !isChosen };
    return { meaning: table.meanings.get(name) ?? table.left.get(name)!, origin };
  }

  private fromGlobal(name: string): Answer | undefined {
    const mayBeDefined =
      new RegExp(`^(?:${this.vocabulary.globalNames})$`).test(name) &&
      !this.followedGlobals.has(name);
    const values = mayBeDefined ? this.globals.definitionsOf(name) : [];
    if (!values.length) return this.fromTables(name);
    this.followedGlobals.add(name);
    const answers = values
      .map((value) => this.answer(value, [name]))
      .filter((answer) => answer !== undefined);
    this.followedGlobals.delete(name);
    const first = answers[0];
    const prints = new Set(
      answers.map(({ meaning }) => (meaning instanceof Refusal ? 'left' : fingerprint(meaning))),
    );
    if (prints.size <= 1) return first;
    const places = values.flatMap((value) =>
      value.kind === 'function'
        ? value.file.locate(value.node)
        : value.kind === 'opaque'
          ? value.location
          : [],
    );
    return this.unread('conflicting-definitions', places[0], `${values.length} definitions`);
  }

  private fromDefinition(
    definition: Extract<Value, { kind: 'function' }>,
    name: string,
  ): Answer | undefined {
    const { file, node } = definition;
    const known = cached(definitions, node, () => new WeakMap());
    if (known.has(this.vocabulary)) return known.get(this.vocabulary);
    // This is what a helper that calls itself will find.
    known.set(this.vocabulary, this.unread('not-understood', file.locate(node)));
    const delegates: Answer[] = [];
    const meaning = readDefinition(file, node, name, {
      valueOf: (home, callee) => this.valueOf(home, callee),
      meaningOf: (home, callee) => {
        const answer = this.answerFor(home, callee);
        if (!answer || answer.meaning instanceof Refusal) return undefined;
        delegates.push(answer);
        return answer.meaning;
      },
    });
    const origin = delegates.some((answer) => answer.origin === ASSUMED)
      ? ASSUMED
      : definedIn(file.path);
    const answer = meaning && { meaning, origin, definition, delegates: delegates.length > 0 };
    known.set(this.vocabulary, answer);
    return answer;
  }
}
