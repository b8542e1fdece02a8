import type { SourceFile } from '../syntax/source-file';
import { statementOf, walk } from '../syntax/tree';

export interface Listed {
  /** The strings that are put into `__all__`. */
  names: ReadonlySet<string>;
  /** Whether it is made of those strings and nothing else. */
  isComplete: boolean;
}

const PLAIN =
  /^(expression_(statement|list)|(augmented_)?assignment|binary_operator|list|tuple|\+=?)$/;

export function dunderAllOf(file: SourceFile): Listed | undefined {
  const { module, references } = file.scopes;
  const bindings = module.bindings.get('__all__');
  if (!bindings) return undefined;
  const names = new Set<string>();
  let isComplete = bindings.filter(({ kind }) => kind === 'assignment').length === 1;
  for (const node of [...bindings.map((one) => one.node), ...(references.get('__all__') ?? [])]) {
    isComplete &&= statementOf(node).parent === file.root;
    walk(statementOf(node), (part) => {
      const name = file.contentOf(part);
      if (name !== undefined) names.add(name);
      else isComplete &&= PLAIN.test(part.type) || file.textOf(part) === '__all__';
      return name === undefined;
    });
  }
  return { names, isComplete };
}
