import type { Finding } from '../model/findings';
import type { Failure, Mode, Outcome } from '../run/convert-file';
import { displayPath, printable } from '../system/terminal';

export interface Report {
  mode: Mode;
  /** In path order. */
  outcomes: Outcome[];
  skipped: string[];
  /** Files that were passed over because git ignores them by a rule outside the tree. */
  excluded?: string[];
  /** The baseline's path, when it knows some calls only by their number. */
  outdatedBaseline?: string;
  /** How many calls the baseline covers, when there is one. They are not among the findings. */
  baselined?: number;
  verbose: boolean;
}

export interface Located<Item> {
  file: string;
  item: Item;
}

/** The files that were looked at, without those that only a conclusion speaks of. */
export const fileCountOf = ({ outcomes }: Report): number =>
  outcomes.filter(({ addedBy }) => !addedBy).length;

export const findingsOf = ({ outcomes }: Report): Located<Finding>[] =>
  outcomes.flatMap(({ path, findings }) => {
    const file = findings.length ? displayPath(path) : '';
    return findings.map((item) => ({ file, item }));
  });

/** The calls that are still in the files after this run. */
export const remainingOf = (report: Report): Located<Finding>[] =>
  findingsOf(report).filter(({ item }) => report.mode !== 'write' || item.status === 'left');

export const failuresOf = ({ outcomes }: Report): Located<Failure>[] =>
  outcomes.flatMap(({ path, failure }) =>
    failure ? { file: displayPath(path), item: failure } : [],
  );

export const formatFailure = ({ file, item }: Located<Failure>): string =>
  printable(`${file}${item.line ? `:${item.line}:${item.column}` : ''}: ${item.problem}`);

/** JSON escapes the C0 codes itself, but not the rest of what a terminal obeys. */
export const toJson = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replace(/[\x7f-\uffff]+/g, printable)}\n`;
