// What a converted file tells the end of the run. It crosses threads, so it is plain data.

export interface NewExport {
  path: string;
  name: string;
  line: number;
}

export interface ImportFacts {
  /** The files that this one no longer loads, once for each statement that went. */
  released: string[];
  /** The functions that it now imports, and that their modules have yet to export. */
  exported: NewExport[];
}

export const factsOf = (facts: unknown): ImportFacts => ({
  released: [],
  exported: [],
  ...(facts as Partial<ImportFacts> | undefined),
});
