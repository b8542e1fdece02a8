// What a function means: the user's word, then its definition, then the dialect, then nose.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { Origin } from '../../../model/findings';
import type { DialectName } from '../../../model/options';
import type { Location } from '../../../model/places';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import type { Meaning } from '../meaning/meaning';
import { locationOf, oneOf, opaque, type Value } from '../meaning/values';
import {
  contradicts,
  readHelper,
  type Definition,
  type HelperReading,
  type Surroundings,
} from '../reader';
import { bindingOf } from '../syntax/bindings';
import { unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { agreed } from './agreement';
import { unreadSetupOf } from './global-steps';
import { globalsOf } from './globals';
import { libraryMember } from './libraries';
import { Likeness, likenessOf } from './names';
import { Tracer, type TraceScope } from './tracer';
import type { Vocabulary } from './vocabulary';
import type { Workspace } from './workspace';

export interface Answer {
  meaning: Meaning | Refusal;
  origin: Origin;
  /** Its function, when that was found. */
  definition?: Definition;
  reading?: HelperReading;
  /** Whether it is a method of node:assert, and so throws what the raw form will. */
  isNodeMethod?: boolean;
  /** Whether its definition calls another helper, whose calls may be converted too. */
  delegates?: boolean;
  /** What `--assume` must call it, when its name alone would not do. */
  statedAs?: string;
}

/** An expression, followed as far as it goes. */
export interface Traced {
  /** With its globals left as they are. */
  local: Value;
  value: Value;
  names: string[];
  furtherNames: string[];
}

const ASSUMED: Origin = { kind: 'assumed' };

function unread(specifics: Refusal['specifics']): Answer {
  const { definition } = specifics;
  return {
    meaning: new Refusal('not-understood', specifics),
    origin: definition ? { kind: 'definition', file: definition.file } : ASSUMED,
  };
}

export const untied = (definition: Location, nextStep?: string): Answer =>
  unread({ definition, detail: 'this definition cannot be tied to the call', nextStep });

/** `assert_true` or `nose.assert_true`, as opposed to a method of some other global, like `console.assert`. */
export const isGlobalHelperPath = (path: string[]): boolean =>
  path.length === 1 || (path.length === 2 && /^(nose|nt)$/.test(path[0]!));

export class Answers {
  private readonly definitions = attached<t.Node, Answer>();
  /** Files that call a helper whose meaning is only assumed. */
  private readonly restOnNose = new WeakSet<SourceFile>();
  private timesAssumed = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly vocabulary: Vocabulary,
    private readonly dialect: DialectName,
  ) {}

  trace(file: SourceFile, node: t.Node, scope?: TraceScope): Traced {
    const tracer = new Tracer(this.workspace, scope);
    const found = tracer.callee(file, node);
    const local = tracer.gaveUp ? opaque(file, node) : found;
    const { names, furtherNames } = tracer;
    if (libraryMember(local, this.dialect)) return { local, value: local, names, furtherNames };
    const globals = globalsOf(this.workspace, file);
    const binding = bindingOf(unwrap(node));
    const isShared = binding?.scope === file.program && file.program.sourceType === 'script';
    const value = oneOf([
      globals.resolve(local),
      isShared ? globals.replacementOf(binding.name) : undefined,
    ])!;
    return { local, value, names, furtherNames };
  }

  stated(name: string, value: Value): Answer {
    const meaning = this.vocabulary.stated.get(name)!;
    const origin: Origin = { kind: 'stated' };
    if (value.kind !== 'function') return { meaning, origin };
    const { reading } = this.fromDefinition(value, name);
    const read = reading!.soft
      ? readHelper(value, name, { harden: true }, this.surroundings)
      : reading!;
    const detail = contradicts(meaning, read.meaning);
    const definition = locationOf(value);
    return {
      meaning: detail ? new Refusal('contradicts-definition', { detail, definition }) : meaning,
      origin,
      reading,
    };
  }

  forValue(file: SourceFile, value: Value, names: string[]): Answer | undefined {
    const member = libraryMember(value, this.dialect);
    if (member) {
      const { library, meaning } = member;
      return meaning
        ? { meaning, origin: this.originIn(library), isNodeMethod: library === 'node' }
        : unread({ detail: `it is ${library}'s ${member.name}` });
    }
    switch (value.kind) {
      case 'function':
        return this.fromDefinition(value, names.at(-1) ?? 'check');
      case 'either':
        return agreed(
          value,
          value.values.map((one) => this.forValue(file, one, names) ?? unread({})),
        );
      case 'external':
        return this.fromUnreadModule(file, value, names);
      case 'global':
        return this.undefinedName(file, value.path.at(-1) ?? '', isGlobalHelperPath(value.path));
      case 'opaque':
        return unread({ definition: value.location });
      default:
        return undefined;
    }
  }

  /** For a name with no definition in sight. */
  fromTables(name: string): Answer | undefined {
    const isByName = this.dialect !== 'node' && this.dialect !== 'chai';
    const table = [...(isByName ? [DIALECTS[this.dialect]] : []), DIALECTS.nose].find((dialect) =>
      hasName(dialect, name),
    );
    return (
      table && {
        meaning: table.meanings.get(name) ?? table.left.get(name)!,
        origin: this.originIn(table.name),
      }
    );
  }

  /** Nose's meaning is not assumed while the project has a function of that name. */
  undefinedName(file: SourceFile, name: string, mayAssume: boolean): Answer {
    const answer = mayAssume ? this.fromTables(name) : undefined;
    if (answer && answer.origin !== ASSUMED) return answer;
    const definition = globalsOf(this.workspace, file).namesakeOf(name);
    // The product may have an `ok` or an `equal` of its own, which is no lead.
    const isLead = (path: string): boolean =>
      !!answer || likenessOf(name) === Likeness.assertion || this.workspace.roles.servesTests(path);
    if (definition && isLead(definition.file))
      return untied(
        definition,
        this.imports(file, definition.file) ? `import ${name} from there` : undefined,
      );
    const setup = unreadSetupOf(this.workspace, file);
    if (setup) return unread({ detail: `it may come from ${setup}, which cannot be read` });
    return answer ?? unread({ detail: 'no definition was found' });
  }

  /** Whether the file takes other names from that module, and so may have forgotten one. */
  private imports(file: SourceFile, module: string): boolean {
    return file.program.body.some(
      (one) =>
        one.type === 'ImportDeclaration' &&
        one.specifiers.some(({ type }) => type === 'ImportSpecifier') &&
        this.workspace.host.resolve(one.source.value, file.path) === module,
    );
  }

  private originIn(dialect: DialectName): Origin {
    const isChosen = dialect === this.vocabulary.dialect;
    return dialect === 'nose' && !isChosen
      ? ASSUMED
      : { kind: 'dialect', dialect, detected: !isChosen };
  }

  private fromUnreadModule(
    file: SourceFile,
    { module, path, isOwn, typings }: Extract<Value, { kind: 'external' }>,
    names: string[],
  ): Answer {
    const keys = path[0] === 'default' ? path.slice(1) : path;
    // `import assert_equal from …` has no name but the one it is given here.
    const name = keys.at(-1) ?? names.findLast((one) => one !== 'default') ?? '';
    const answer = keys.length <= 1 || keys[0] === 'tools' ? this.fromTables(name) : undefined;
    if (!answer || (isOwn && answer.origin === ASSUMED))
      return unread({
        detail: `it is ${keys.join('.') || name} from ${module}, which cannot be resolved`,
      });
    // Any other name may be a bundler's alias for the project's own helpers.
    return typings || /nose/i.test(module) ? answer : this.undefinedName(file, name, true);
  }

  private fromDefinition({ file, node }: Definition, name: string): Answer {
    return cached(this.definitions, node, (): Answer => {
      const before = this.timesAssumed;
      const reading = readHelper({ file, node }, name, this.vocabulary, this.surroundings);
      const { meaning, soft, delegates } = reading;
      const isAssumed = this.timesAssumed > before || (delegates && this.restOnNose.has(file));
      const origin: Origin = isAssumed
        ? ASSUMED
        : { kind: 'definition', file: file.path, ...(soft && { hardened: true }) };
      return { meaning, origin, definition: { file, node }, reading, delegates };
    });
  }

  private readonly surroundings: Surroundings = {
    valueOf: (home, node) => this.trace(home, node).value,
    meaningOf: (home, callee) => this.tabledMeaning(home, callee),
    isUnderTest: ({ path }) => !this.workspace.roles.servesTests(path),
  };

  private tabledMeaning(home: SourceFile, callee: t.Node): Meaning | undefined {
    const { value, names } = this.trace(home, callee);
    const stated = names.find((name) => this.vocabulary.stated.has(name));
    if (stated && value.kind !== 'unrelated') return this.vocabulary.stated.get(stated);
    const name = 'path' in value ? (value.path.at(-1) ?? names.at(-1) ?? '') : undefined;
    const isTabled =
      name !== undefined && (libraryMember(value, this.dialect) ?? this.fromTables(name));
    const answer = isTabled ? this.forValue(home, value, names) : undefined;
    if (!answer || answer.meaning instanceof Refusal) return undefined;
    if (answer.origin === ASSUMED) {
      this.timesAssumed++;
      this.restOnNose.add(home);
    }
    return answer.meaning;
  }
}

const shared = new WeakMap<Workspace, WeakMap<Vocabulary, Map<DialectName, Answers>>>();

/** One for all the files of a run, so that a shared helper is read once. */
export function answersFor(
  workspace: Workspace,
  vocabulary: Vocabulary,
  dialect: DialectName,
): Answers {
  const byDialect = cached(
    cached(shared, workspace, () => new WeakMap()),
    vocabulary,
    () => new Map(),
  );
  return cached(byDialect, dialect, () => new Answers(workspace, vocabulary, dialect));
}
