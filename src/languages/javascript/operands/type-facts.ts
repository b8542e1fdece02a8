import type { Range } from '../../../model/places';

export interface StaticType {
  kinds: number;
  isUnknown: boolean;
  isAny?: boolean;
  /** Plain `number` or `string`, as opposed to a literal or a union. */
  isWide?: boolean;
}

/** What the TypeScript checker knows about the expressions of one file. */
export interface TypeFacts {
  /** The `Kind` bits that the value can have. Narrowing is not trusted, since a call can outdate it. */
  kinds(expression: Range): number;
  /** What the compiler believes at this place. */
  typeAt(expression: Range): StaticType;
  isUnion(expression: Range): boolean;
  comparable(left: Range, right: Range): boolean;
  /** Whether `container.includes(item)` or `container.has(item)` type-checks. */
  canHold(container: Range, item: Range): boolean;
}
