import type * as t from '@babel/types';

/** Something that keeps the file as it is. */
export class Obstacle {
  constructor(
    readonly node: t.Node,
    readonly name: string,
    readonly detail: string,
    readonly nextStep: string,
  ) {}
}
