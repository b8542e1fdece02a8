// What a function means: the user's word, then its definition, then the dialect, then nose.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import type { Origin } from '../../../model/findings';
import type { DialectName } from '../../../model/options';
import type { Location } from '../../../model/places';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import { fingerprint } from '../dialects/derived';
import type { Meaning } from '../meaning/meaning';
import type { Value } from '../meaning/values';
import type { SourceFile } from '../syntax/source-file';
import { readDefinition } from './definition';
import type { Globals } from './globals';
import { libraryMember } from './libraries';
import { Tracer } from './tracer';
import type { Vocabulary } from './vocabulary';
import type { Workspace } from './workspace';

export interface Answer {
  meaning: Meaning | Refusal;
  origin: Origin;
  /** Its function, when that was found. */
  definition?: { file: SourceFile; node: t.Function };
  /** Whether it is a method of node:assert, and so throws what the raw form will. */
  isNodeMethod?: boolean;
  /** Whether its definition calls another helper, whose calls may be converted too. */
  delegates?: boolean;
}

const ASSUMED: Origin = { kind: 'assumed' };
const definitions = new WeakMap<t.Node, WeakMap<Vocabulary, Answer | undefined>>();

function unread(
  specifics: { definition?: Location; detail?: string },
  reason: 'not-understood' | 'conflicting-definitions' = 'not-understood',
): Answer {
  const { definition } = specifics;
  return {
    meaning: new Refusal(reason, specifics),
    origin: definition ? { kind: 'definition', file: definition.file } : ASSUMED,
  };
}

function locationOf(value: Value): Location | undefined {
  if (value.kind === 'function') return value.file.locate(value.node);
  return value.kind === 'opaque' ? value.location : undefined;
}

/** `assert_true` or `nose.assert_true`, as opposed to a method of some other global, like `console.assert`. */
export const isGlobalHelperPath = (path: string[]): boolean =>
  path.length === 1 || (path.length === 2 && /^(nose|nt)$/.test(path[0]!));

export class Answers {
  private readonly followedGlobals = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly globals: Globals,
    private readonly vocabulary: Vocabulary,
    private readonly dialect: DialectName,
    private readonly isDialectChosen: boolean,
  ) {}

  /** For any function, whatever it is called. */
  forCallee(file: SourceFile, callee: t.Node): Answer | undefined {
    const tracer = new Tracer(this.workspace);
    const value = tracer.trace(file, callee);
    const stated =
      value.kind === 'unrelated'
        ? undefined
        : tracer.names.map((name) => this.stated(name)).find(Boolean);
    return stated ?? this.forValue(value, tracer.names);
  }

  stated(name: string): Answer | undefined {
    const meaning = this.vocabulary.stated.get(name);
    return meaning && { meaning, origin: { kind: 'stated' } };
  }

  forValue(value: Value, names: string[]): Answer | undefined {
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
      case 'external':
        return this.fromUnreadModule(value.module, value.path, names);
      case 'global':
        return isGlobalHelperPath(value.path) ? this.fromGlobal(value.path.at(-1)!) : undefined;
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

  private originIn(dialect: DialectName): Origin {
    const isChosen = this.isDialectChosen && dialect === this.dialect;
    return dialect === 'nose' && !isChosen
      ? ASSUMED
      : { kind: 'dialect', dialect, detected: !isChosen };
  }

  private fromUnreadModule(module: string, path: string[], names: string[]): Answer {
    const keys = path[0] === 'default' ? path.slice(1) : path;
    // `import assert_equal from …` has no name but the one it is given here.
    const name = keys.at(-1) ?? names.findLast((one) => one !== 'default') ?? '';
    const isInNamespace = keys.length <= 1 || keys[0] === 'tools';
    return (
      (isInNamespace && this.fromTables(name)) ||
      unread({ detail: `it is ${keys.join('.') || name} from ${module}, which cannot be resolved` })
    );
  }

  private fromGlobal(name: string): Answer | undefined {
    const values = this.followedGlobals.has(name) ? [] : this.globals.definitionsOf(name);
    if (!values.length) return this.fromTables(name);
    this.followedGlobals.add(name);
    const answers = values.flatMap((value) => this.forValue(value, [name]) ?? []);
    this.followedGlobals.delete(name);
    const prints = new Set(
      answers.map(({ meaning }) => (meaning instanceof Refusal ? 'left' : fingerprint(meaning))),
    );
    if (prints.size <= 1) return answers[0];
    return unread(
      { definition: values.map(locationOf).find(Boolean), detail: `${values.length} definitions` },
      'conflicting-definitions',
    );
  }

  private fromDefinition(
    definition: NonNullable<Answer['definition']>,
    name: string,
  ): Answer | undefined {
    const { file, node } = definition;
    const known = cached(definitions, node, () => new WeakMap());
    if (known.has(this.vocabulary)) return known.get(this.vocabulary);
    // This is what a helper that calls itself will find.
    known.set(this.vocabulary, unread({ definition: file.locate(node) }));
    const delegates: Answer[] = [];
    const meaning = readDefinition(file, node, name, {
      valueOf: (home, callee) => new Tracer(this.workspace).trace(home, callee),
      meaningOf: (home, callee) => {
        const answer = this.forCallee(home, callee);
        if (!answer || answer.meaning instanceof Refusal) return undefined;
        delegates.push(answer);
        return answer.meaning;
      },
    });
    const origin: Origin = delegates.some((answer) => answer.origin === ASSUMED)
      ? ASSUMED
      : { kind: 'definition', file: file.path };
    const answer = meaning && { meaning, origin, definition, delegates: delegates.length > 0 };
    known.set(this.vocabulary, answer);
    return answer;
  }
}
