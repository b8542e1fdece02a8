/** What instrumented code tells the run-time part about one assert. Slot numbers index the recorded values. */
export interface Site {
  source: string;
  /** The sub-expressions to show, as [slot, start, end] within `source`. */
  shown: [slot: number, start: number, end: number][];
  comparison?: { operator: string; left: number; right: number };
  /** A call that decides the verdict. Its function is in slot `callee`, or is that value's `method`. */
  predicate?: { callee: number; method?: string; args: number[]; spreads: number[] };
  /** The `assert` is not known to be Node's, chai's or vitest's. */
  isOwn?: true;
  /** A test may catch the error and compare its message. */
  keepsMessage?: true;
}

/** The global that holds the run-time part. The variable of each function is this name and a suffix. */
export const MARK = '_n2a';

/** One run of one assert, as instrumented code builds it. */
export interface Recording {
  values: unknown[];
  site: RegExp;
  assert: (...args: unknown[]) => unknown;
}

/** A literal without quotes, backslashes or `$`, so that a function's text can be pasted anywhere. */
export const literalOf = (site: Site): string =>
  `/${Buffer.from(JSON.stringify(site)).toString('base64url')}/`;

export const siteOf = ({ site }: Recording): Site =>
  JSON.parse(Buffer.from(site.source, 'base64url').toString()) as Site;
