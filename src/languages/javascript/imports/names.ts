// Which of a file's names every call can use, and which are free for what we add.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { lookup, type Binding } from '../syntax/bindings';
import { ancestor, contains, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { NewExport } from './facts';
import { isLoad, type Import } from './loads';
import { blockReaches } from './region';

/** Something that is at hand under `name` once its import or declaration, if any, has been added. */
export interface Supply {
  /** It has dots when it is reached through a variable that the file has. */
  name: string;
  imports?: Import;
  declaration?: string;
  requires?: Supply[];
  needsExport?: NewExport;
}

export const isNew = ({ imports, declaration }: Supply): boolean =>
  imports !== undefined || declaration !== undefined;

export const rootName = ({ name }: Supply): string => name.split('.', 1)[0]!;

/** The supplies with all that they require, each once. */
export const withRequired = (supplies: readonly Supply[]): Supply[] => [
  ...new Set(
    [...new Set(supplies)].flatMap((supply) => [supply, ...withRequired(supply.requires ?? [])]),
  ),
];

/** Whether the variable has its value by the time the call runs. */
export function isInitialisedAt(file: SourceFile, binding: Binding, call: t.Node): boolean {
  if (file.blocks && !blockReaches(file, binding.id, call)) return false;
  if (binding.declaration.type.startsWith('Import') || binding.kind === 'function') return true;
  const statement =
    binding.declaration.type === 'VariableDeclarator'
      ? parentOf(binding.declaration)!
      : binding.declaration;
  const holder =
    parentOf(statement)?.type === 'ExportNamedDeclaration' ? parentOf(statement)! : statement;
  if (
    parentOf(holder) !== binding.scope ||
    !('body' in binding.scope) ||
    !Array.isArray(binding.scope.body)
  )
    return false;
  const siblings = binding.scope.body as t.Node[];
  const runsNothing = (node: t.Node): boolean =>
    isLoad(node) || node.type === 'FunctionDeclaration';
  const firstToRun = siblings.find((node) => node === holder || !runsNothing(node));
  if (firstToRun === holder && !contains(holder, call)) return true;
  // A function declaration is hoisted, so code above the variable can call it.
  const isHoisted = ancestor(
    call,
    (up) => up.type === 'FunctionDeclaration' && parentOf(up) === binding.scope,
  );
  return call.start! >= holder.end! && !isHoisted;
}

/** Whether code outside the file's syntax tree stands against a name. `code` is its function, if it is one. */
export type Clash = (name: string, code?: string) => boolean;

export class Names {
  private readonly taken = new Set<string>();
  private readonly visible = new Map<Binding, boolean>();

  constructor(
    private readonly file: SourceFile,
    private readonly calls: readonly t.Node[],
    private readonly clashes: Clash,
  ) {}

  /** Whether every call can use the variable. */
  isVisible(binding: Binding): boolean {
    return cached(this.visible, binding, () =>
      this.calls.every(
        (call) =>
          lookup(binding.name, call) === binding && isInitialisedAt(this.file, binding, call),
      ),
    );
  }

  /** Whether it can be declared at the top and used at each call, once the variables in `gone` are removed. */
  isFree(name: string, code?: string, gone?: ReadonlySet<Binding>): boolean {
    const { file } = this;
    const isUnbound = (at: t.Node): boolean => {
      const binding = lookup(name, at);
      const above = binding && parentOf(binding.scope);
      return !binding || (gone?.has(binding) === true && (!above || isUnbound(above)));
    };
    const isFreeHere =
      !file.names.has(name) ||
      (isUnbound(file.program) &&
        !file.globalUses(name).length &&
        (gone !== undefined ||
          !file.names.get(name)!.some((node) => parentOf(node)?.type === 'TSDeclareFunction')) &&
        this.calls.every(isUnbound));
    return isFreeHere && !this.clashes(name, code);
  }

  /** The first of the names that is free, or else the first with a number. */
  claim(preferred: readonly string[], codeAs?: (name: string) => string): string {
    const suits = (name: string): boolean =>
      !this.taken.has(name) && this.isFree(name, codeAs?.(name));
    let name = preferred.find(suits);
    for (let suffix = 2; !name; suffix++) name = [`${preferred[0]}${suffix}`].find(suits);
    this.taken.add(name);
    return name;
  }
}
