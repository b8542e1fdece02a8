// Arguments that must be evaluated before the statement, to keep their order or to be read twice.
import { Refusal } from '../../../model/reasons';
import { Precedence } from '../syntax/precedence';
import { statementOf, type Node } from '../syntax/tree';
import type { RenderContext } from './context';
import type { Layout } from './layout';
import { shapeOf, sliceOf, type Piece } from './shape';

interface Variable {
  name: string;
  node: Node;
  /** The start of a call that the value is passed through. */
  opening?: string;
}

export class Variables {
  readonly all: Variable[] = [];

  constructor(
    private readonly context: RenderContext,
    private readonly call: Node,
  ) {}

  /** Nodes are added in the order in which they are evaluated. */
  add(wanted: string, node: Node, opening?: string): void {
    const { supplies } = this.context;
    let name = supplies.variable(wanted, this.call);
    for (let number = 2; this.all.some((other) => other.name === name); number++)
      name = supplies.variable(`${wanted}${number}`, this.call);
    this.all.push({ name, node, opening });
  }

  get nodes(): Node[] {
    return this.all.map(({ node }) => node);
  }

  pieceFor(node: Node, needs: Precedence): Piece {
    return this.all.find((variable) => variable.node === node)?.name ?? sliceOf(node, needs);
  }

  /** Why they cannot be assigned here, if so. In a class, they would become attributes. */
  get refusal(): Refusal | undefined {
    const { file } = this.context;
    const hasRoom = (): boolean =>
      file.hasOwnLines(statementOf(this.call)) && file.scopes.at(this.call).kind !== 'class';
    return !this.all.length || hasRoom()
      ? undefined
      : new Refusal('evaluation-order', { nextStep: 'move the arguments into variables first' });
  }

  assign(layout: Layout): void {
    for (const { name, node, opening } of this.all) {
      const value = sliceOf(node, Precedence.Conditional);
      const shape = shapeOf(opening ? [opening, value, ')'] : [value]);
      layout.write(`${name} = `).expression(shape).nextLine();
    }
  }
}
