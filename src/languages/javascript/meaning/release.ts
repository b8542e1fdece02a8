/** A part that a range leaves open is `Infinity`. */
export interface Release {
  major: number;
  minor: number;
  patch: number;
}
