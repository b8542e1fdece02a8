/** What instrumented code tells the run-time part about one assert. Slot numbers index the recorded values. */
export interface Site {
  source: string;
  /** The sub-expressions to show, as [slot, start, end] within `source`. */
  shown: [slot: number, start: number, end: number][];
  comparison?: { operator: string; left: number; right: number };
  /** A call that decides the verdict. Its function is in slot `callee`, or is that value's `method`. */
  predicate?: { callee: number; method?: string; args: number[]; spreads: number[] };
}
