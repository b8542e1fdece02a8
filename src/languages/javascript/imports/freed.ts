// Which imports, aliases and definitions lose their last use when some calls are converted.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { bindingOf, isReference, type Binding } from '../syntax/bindings';
import { forEachChild } from '../syntax/children';
import {
  ancestor,
  contains,
  isFunction,
  isMember,
  isNamed,
  parentOf,
  rootOf,
  unwrap,
  type Call,
} from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';
import { namesInDoc } from './directives';
import { deadStatements, isInStatementList, ownComments, privateTypesOf } from './dead-code';
import { moduleBehind, statementOf } from './loads';
import { Methods } from './members';
import { wordPattern } from './neighbours';
import type { Setting } from './setting';

/** The variable that a callee such as `ok_` or `(0, tools.ok_)` starts from. */
export function calleeRoot({ callee }: Call): t.Node {
  const node = unwrap(callee);
  return rootOf(node.type === 'SequenceExpression' ? node.expressions.at(-1)! : node);
}

/** An import, or a variable that only gives another name to something. */
function isAlias(binding: Binding): boolean {
  const { declaration, id } = binding;
  if (binding.kind === 'import') return !(declaration as t.TSImportEqualsDeclaration).isExport;
  if (declaration.type !== 'VariableDeclarator' || !declaration.init || !binding.isConstant)
    return false;
  if (!isInStatementList(statementOf(binding))) return false;
  for (let part = parentOf(id)!; part !== declaration; part = parentOf(part)!) {
    const hasRest = part.type === 'ObjectPattern' && part.properties.at(-1)?.type === 'RestElement';
    if (hasRest || (part.type !== 'ObjectPattern' && part.type !== 'ObjectProperty')) return false;
  }
  const root = rootOf(declaration.init);
  return (
    moduleBehind(declaration.init) !== undefined ||
    root.type === 'Identifier' ||
    root.type === 'ThisExpression'
  );
}

export interface Freed {
  /** Imports and aliases to remove. */
  removable: Set<Binding>;
  /** Definitions to remove, each with its statements. */
  dead: Map<Binding, t.Node[]>;
  /** Definitions that stay although nothing in the file uses them any more. */
  unused: Binding[];
}

/** What is declared inside a definition that goes needs no removing of its own. */
function outermost({ removable, dead, unused }: Freed): Freed {
  const gone = new Set([...dead.values()].flat());
  const isOutside = ({ scope }: Binding): boolean =>
    !gone.has(scope) && !ancestor(scope, (up) => gone.has(up));
  return {
    removable: new Set([...removable].filter(isOutside)),
    dead: new Map([...dead].filter(([binding]) => isOutside(binding))),
    unused: unused.filter(isOutside),
  };
}

export class Freeing {
  private readonly usedElsewhere = new Map<Binding, boolean>();
  #strings?: t.Node[];
  #documented?: Map<string, t.Comment[]>;

  private readonly types: ReadonlyMap<string, Binding>;
  private readonly methods: Methods;

  constructor(private readonly setting: Setting) {
    this.methods = new Methods(setting.file);
    this.types = privateTypesOf(setting.file);
  }

  /** `stillUsed` are the variables that the converted calls use. */
  by(calls: readonly Call[], stillUsed: ReadonlySet<Binding | undefined>): Freed {
    const lost = new Map<Binding, Set<t.Node>>();
    const freed: Freed = { removable: new Set(), dead: new Map(), unused: [] };
    const settled = new Set<Binding>();
    const outside = new Map<Binding, number>();
    const lose = (reference: t.Node, binding = bindingOf(reference)): void => {
      if (!binding || stillUsed.has(binding) || settled.has(binding)) return;
      loseMethod(reference, binding);
      if (settled.has(binding)) return;
      const { declaration } = binding;
      const references =
        this.types.get(binding.name) === binding
          ? this.setting.file.globalUses(binding.name)
          : binding.references;
      // A function's calls of itself do not keep it alive.
      const isOwn = (node: t.Node): boolean =>
        binding.kind !== 'parameter' && contains(declaration, node);
      if (isOwn(reference)) return;
      const count = cached(lost, binding, () => new Set()).add(reference).size;
      if (count < cached(outside, binding, () => references.filter((one) => !isOwn(one)).length))
        return;
      settled.add(binding);
      if (this.isUsedElsewhere(binding, freed)) return;
      if (isAlias(binding)) return free(binding);
      const statements = deadStatements(this.setting.file, binding);
      if (statements) {
        freed.dead.set(binding, statements);
        for (const statement of statements) loseAllIn(statement);
        return;
      }
      const holder = declaration.type === 'VariableDeclarator' ? statementOf(binding) : declaration;
      if (binding.kind !== 'parameter' && !parentOf(holder)!.type.startsWith('Export'))
        freed.unused.push(binding);
    };
    const loseMethod = (reference: t.Node, owner: Binding): void => {
      const { binding, uses } = this.methods.readAt(reference, owner) ?? {};
      if (!binding || cached(lost, binding, () => new Set()).add(reference).size < uses!.length)
        return;
      if (freed.dead.has(binding) || this.isUsedElsewhere(owner, freed)) return;
      freed.dead.set(binding, [binding.declaration]);
      loseAllIn(binding.declaration);
    };
    const loseAllIn = (node: t.Node): void => {
      if (node.type === 'Identifier' && isReference(node))
        lose(node, bindingOf(node) ?? this.types.get(node.name));
      forEachChild(node, loseAllIn);
    };
    const free = (binding: Binding): void => {
      const { declaration } = binding;
      freed.removable.add(binding);
      if (declaration.type !== 'VariableDeclarator') return;
      const isGone = patternNames(declaration.id).every((id) =>
        freed.removable.has(bindingOf(id)!),
      );
      const source = rootOf(declaration.init!);
      if (isGone && !isNamed(source, 'require')) lose(source);
    };
    for (const call of calls) lose(calleeRoot(call));
    return outermost(freed);
  }

  /** By something other than the file's code: its JSDoc, its markup, `eval`, or another script. */
  private isUsedElsewhere(binding: Binding, { dead }: Freed): boolean {
    const { file } = this.setting;
    const own = [binding.declaration, ...[...dead.values()].flat()];
    const goes = (comment: t.Comment): boolean =>
      own.some(
        (node) =>
          (node.start! <= comment.start! && comment.end! <= node.end!) ||
          ((isFunction(node) || node.type === 'VariableDeclaration') &&
            ownComments(file, node, '').includes(comment)),
      );
    if (this.documented.get(binding.name)?.some((comment) => !goes(comment))) return true;
    return cached(this.usedElsewhere, binding, () => this.isReachedByName(binding));
  }

  private isReachedByName({ name, scope, declaration }: Binding): boolean {
    const { file, sharesScope, neighbours } = this.setting;
    const isTop = scope === file.program;
    const isGlobal = isTop && sharesScope && !file.isTypeScript;
    const isElsewhere = (node: t.Node): boolean => !contains(declaration, node);
    const mayBeEvaluated = isGlobal || file.globalUses('eval').length > 0;
    const word = wordPattern(name);
    const isCode = (one: t.Node): boolean => isElsewhere(one) && word.test(file.slice(one));
    if (mayBeEvaluated && this.strings.some(isCode)) return true;
    const isProperty = (node: t.Node): boolean => isMember(parentOf(node)) && !isReference(node);
    if (isGlobal && file.names.get(name)!.some(isProperty)) return true;
    if (name === 'React' && /<\/|\/>/.test(file.text)) return true;
    if (!isTop) return false;
    const isSeenByMarkup = file.blocks !== undefined && (isGlobal || !/\.html?$/i.test(file.path));
    return (
      (isSeenByMarkup && neighbours.mayBeUsedByMarkup(name)) ||
      (isGlobal && neighbours.mayUse(name))
    );
  }

  private get strings(): t.Node[] {
    if (this.#strings) return this.#strings;
    const strings: t.Node[] = [];
    const visit = (node: t.Node): void => {
      if (node.type === 'StringLiteral' || node.type === 'TemplateElement') strings.push(node);
      else forEachChild(node, visit);
    };
    visit(this.setting.file.program);
    return (this.#strings = strings);
  }

  private get documented(): Map<string, t.Comment[]> {
    if (this.#documented) return this.#documented;
    const byName = new Map<string, t.Comment[]>();
    for (const comment of this.setting.file.comments)
      for (const name of namesInDoc(comment))
        cached(byName, name, (): t.Comment[] => []).push(comment);
    return (this.#documented = byName);
  }
}
