/** Offsets count UTF-16 code units; `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export interface Location extends Position {
  file: string;
}

export interface Span extends Range, Position {
  endLine: number;
  endColumn: number;
}
