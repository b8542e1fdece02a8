// A meaning: an assertion's parameters, and the ways to write it.
import type { Operands } from '../operands/operands';
import type { Node } from '../syntax/tree';

/** A call's arguments by the names of their parameters. */
export type Arguments = Readonly<Record<string, Node | undefined>>;

export type Guard = (args: Arguments, operands: Operands) => boolean;

export interface Form {
  /**
   * Python, with `{parameter}` for an argument and `{parameter|default}` for one that may be missing.
   * In a call, an item whose argument is missing is left out.
   */
  template: string;
  when?: Guard;
}

export interface Signature {
  /** In order. `msg` is the message. */
  parameters: readonly string[];
  required: number;
}

/** Becomes an `assert` statement, in the first of its forms that fits. */
export interface Check extends Signature {
  forms: readonly Form[];
}

/** Becomes one of pytest's context managers. */
export interface Expectation extends Signature {
  manager: 'raises' | 'warns';
}

export type Meaning = Check | Expectation;

/** From `first second msg?`, where `?` marks what may be left out. */
export function signature(text: string): Signature {
  const words = text.split(' ');
  return {
    parameters: words.map((word) => word.replace('?', '')),
    required: words.filter((word) => !word.endsWith('?')).length,
  };
}

export const check = (parameters: string, ...forms: (string | [Guard, string])[]): Check => ({
  ...signature(parameters),
  forms: forms.map((form) =>
    typeof form === 'string' ? { template: form } : { when: form[0], template: form[1] },
  ),
});
