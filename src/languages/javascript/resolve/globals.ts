// Finds who defines a global helper: the file itself, what it loads for effect, or the project.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import { opaque, type Value } from '../meaning/values';
import { lookup } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  dottedName,
  isCall,
  isMember,
  keyName,
  loadedModule,
  parentOf,
  stringValue,
  withWrappers,
} from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import { SourceFile } from '../syntax/source-file';
import { GLOBAL_OBJECTS, Tracer } from './tracer';
import type { Workspace } from './workspace';

function isGlobalObject(workspace: Workspace, file: SourceFile, node: t.Node | undefined): boolean {
  const value = node && new Tracer(workspace).trace(file, node);
  return value?.kind === 'global' && !value.path.length;
}

function assignedValue(target: t.Node): t.Expression | undefined {
  const assignment = parentOf(withWrappers(target));
  return assignment?.type === 'AssignmentExpression' && assignment.left === withWrappers(target)
    ? assignment.right
    : undefined;
}

/** Objects whose properties the file copies onto the global object. */
function objectsMadeGlobal(workspace: Workspace, file: SourceFile): t.Node[] {
  const objects: t.Node[] = [];
  for (const mention of GLOBAL_OBJECTS.flatMap((name) => file.globalUses(name))) {
    const target = withWrappers(mention);
    const user = parentOf(target);
    if (
      isCall(user) &&
      user.arguments[0] === target &&
      dottedName(user.callee) === 'Object.assign'
    ) {
      objects.push(...user.arguments.slice(1));
    } else if (isMember(user) && user.object === target && !keyName(user) && assignedValue(user)) {
      // `globalThis[name] = …`, in a loop over the helpers.
      const loop = ancestor(user, (up) => up.type.startsWith('For') || isCall(up));
      if (loop?.type === 'ForInStatement') objects.push(loop.right);
      someNode(loop ?? user, (node) => {
        if (isCall(node) && /^Object\.(keys|entries)$/.test(dottedName(node.callee) ?? ''))
          objects.push(...node.arguments);
        return false;
      });
    }
  }
  return objects.filter((object) => new Tracer(workspace).trace(file, object).kind !== 'opaque');
}

function definitionsIn(workspace: Workspace, file: SourceFile, name: string): Value[] {
  if (isDeclarationFile(file.path)) return [];
  const trace = (node: t.Node): Value => new Tracer(workspace).trace(file, node);
  const values: Value[] = [];
  const declared = lookup(name, file.program);
  if (declared && file.isClassicScript)
    values.push(
      trace(
        declared.kind === 'function' && declared.isConstant ? declared.declaration : declared.id,
      ),
    );

  for (const mention of file.names.get(name) ?? []) {
    const user = parentOf(mention)!;
    const isProperty = isMember(user) && user.property === mention;
    const value = assignedValue(isProperty ? user : mention);
    if (
      value &&
      (isProperty ? isGlobalObject(workspace, file, user.object) : !lookup(name, mention))
    )
      values.push(trace(value));
  }

  for (const method of ['stubGlobal', 'defineProperty'].flatMap(
    (key) => file.names.get(key) ?? [],
  )) {
    const call = ancestor(method, isCall);
    const [first, second, descriptor] = call?.arguments ?? [];
    if (second && stringValue(first) === name) values.push(trace(second));
    if (descriptor && stringValue(second) === name && isGlobalObject(workspace, file, first)) {
      values.push(
        new Tracer(workspace).member(trace(descriptor), 'value') ?? opaque(file, descriptor),
      );
    }
  }

  for (const object of objectsMadeGlobal(workspace, file)) {
    const value = new Tracer(workspace).member(trace(object), name);
    if (value && value.kind !== 'global') values.push(value);
  }
  // `globalThis.ok_ = ok_` around an unbound name defines nothing new.
  return values.filter((value) => value.kind !== 'global' || value.path.join() !== name);
}

function modulesLoadedForEffect(file: SourceFile): string[] {
  return file.program.body.flatMap((statement) => {
    if (statement.type === 'ImportDeclaration')
      return statement.specifiers.length ? [] : statement.source.value;
    return (statement.type === 'ExpressionStatement' && loadedModule(statement.expression)) || [];
  });
}

const ownDefinitions = new WeakMap<SourceFile, Map<string, Value[]>>();

function definitionsReachedFrom(workspace: Workspace, start: SourceFile, name: string): Value[] {
  const files = new Set([start]);
  for (const file of files) {
    const values = cached(
      cached(ownDefinitions, file, () => new Map()),
      name,
      () => definitionsIn(workspace, file, name),
    );
    if (values.length) return values;
    for (const module of modulesLoadedForEffect(file)) {
      const loaded = workspace.openImport(module, file);
      if (loaded instanceof SourceFile) files.add(loaded);
    }
  }
  return [];
}

const COPIES_TO_GLOBAL =
  /assign\(\s*\(?(?:globalThis|global|window|self)\b|\b(?:globalThis|global|window|self)(?: as \w+\))?\[[^\]]+\]\s*=[^=]/;
const IS_MODULE = /^(?:import[\s{*'"]|export\s)|\brequire\(['"]/m;

/** A cheap test on the text, so that only likely setup files are parsed. */
function mayDefine(text: string, names: string): boolean {
  const assigns = new RegExp(
    `\\b(?:${names})(?:['"]\\])?\\s*(?:\\?\\?|\\|\\|)?=[^=>]|['"](?:${names})['"]\\s*,`,
  );
  const declares = new RegExp(`\\bfunction\\s+(?:${names})\\b`);
  return (
    assigns.test(text) ||
    COPIES_TO_GLOBAL.test(text) ||
    (declares.test(text) && !IS_MODULE.test(text))
  );
}

interface GroupIndex {
  candidates: Map<string, { path: string; text: string }[]>;
  definitions: Map<string, Value[]>;
}

const groupIndexes = new WeakMap<Workspace, WeakMap<readonly string[], GroupIndex>>();

/** Answers for the global helpers of one file. `names` is a pattern for all the names that may be asked about. */
export class Globals {
  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    private readonly names: string,
  ) {}

  definitionsOf(name: string): Value[] {
    if (!new RegExp(`^(?:${this.names})$`).test(name)) return [];
    const near = definitionsReachedFrom(this.workspace, this.file, name);
    if (near.length) return near;
    for (const group of this.workspace.host.globalSources?.(this.file.path) ?? []) {
      const values = cached(this.indexOf(group).definitions, name, () =>
        this.candidatesIn(group)
          .filter(({ text }) => text.includes(name) || COPIES_TO_GLOBAL.test(text))
          .flatMap((candidate) => this.definitionsAt(candidate, name)),
      );
      if (values.length) return values;
    }
    return [];
  }

  /** Texts that may declare a global's type. */
  *typings(): Iterable<string> {
    const { host } = this.workspace;
    for (const group of host.globalSources?.(this.file.path) ?? []) {
      yield* this.candidatesIn(group).map(({ text }) => text);
    }
  }

  private definitionsAt({ path, text }: { path: string; text: string }, name: string): Value[] {
    const file = this.workspace.open(path);
    if (!(file instanceof SourceError))
      return file ? definitionsIn(this.workspace, file, name) : [];
    // A setup file that does not parse still defines the helper, in a way that we cannot know.
    const defines = new RegExp(
      `\\b(?:globalThis|global|window|self)\\.${name.replaceAll('$', '\\$')}\\s*=[^=]`,
    ).test(text);
    return defines
      ? [{ kind: 'opaque', location: { file: path, line: 1, column: 1, ...file.position } }]
      : [];
  }

  private indexOf(group: readonly string[]): GroupIndex {
    const indexes = cached(groupIndexes, this.workspace, () => new WeakMap());
    return cached(indexes, group, (): GroupIndex => ({
      candidates: new Map(),
      definitions: new Map(),
    }));
  }

  private candidatesIn(group: readonly string[]): { path: string; text: string }[] {
    return cached(this.indexOf(group).candidates, this.names, () =>
      group.flatMap((path) => {
        const text = this.readQuietly(path);
        const declaresType =
          text.includes('asserts ') && (isDeclarationFile(path) || text.includes('declare global'));
        return declaresType || mayDefine(text, this.names) ? [{ path, text }] : [];
      }),
    );
  }

  /** A file that cannot be read is reported by the run that converts it. */
  private readQuietly(path: string): string {
    try {
      return this.workspace.host.readFile(path) ?? '';
    } catch (error) {
      if (error instanceof SourceError) return '';
      throw error;
    }
  }
}
