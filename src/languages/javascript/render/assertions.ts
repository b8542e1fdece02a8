// The assertions of a TypeScript file: legacy calls, and the raw ones that it has already.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import type { Meaning } from '../meaning/meaning';
import type { Helper } from '../resolve/helpers';
import { dottedName, isCall, type Call } from '../syntax/nodes';
import { narrowedBy, type Narrowed } from './facts';

export interface LegacyCall {
  call?: Call;
  helper: Helper;
}

const RAW_ASSERT = /(^|\.)(\w*[aA]ssert|ok)$/;
const NARROWING_METHOD = /(^|\.)(strictEqual|deepStrictEqual|assertStrictEquals|assertFalse)$/;
/** A form that takes operands of any type, provided that the two sides of `===` overlap. */
const COMPARING_FORM = /^!?(?:[\w$]+(?: [!=]==? [\w$]+)?(?:$| of )|(?:Object\.is|\$\$[\w$.]+)\()/;

const comparing = attached<Meaning, boolean>();

export class Assertions {
  private readonly helpers = new Map<t.Node, Helper>();
  private readonly written = new Map<t.Node, Narrowed[]>();

  constructor(legacy: readonly LegacyCall[]) {
    for (const { call, helper } of legacy) if (call) this.helpers.set(call, helper);
  }

  isLegacy(node: t.Node): boolean {
    return this.helpers.has(node);
  }

  has(node: t.Node | undefined): node is Call {
    if (!isCall(node)) return false;
    const name = dottedName(node.callee) ?? '';
    return this.helpers.has(node) || RAW_ASSERT.test(name) || NARROWING_METHOD.test(name);
  }

  /** Whether a legacy call will become a test of truth or equality, or a predicate's call. */
  onlyCompares(call: t.Node): boolean {
    const { meaning } = this.helpers.get(call)!;
    return (
      !(meaning instanceof Refusal) &&
      cached(comparing, meaning, () =>
        meaning.forms.every(({ write }) => COMPARING_FORM.test(write)),
      )
    );
  }

  /** Calls are rendered in source order, so each knows what those before it came to. */
  record(call: Call, narrowed: Narrowed[]): void {
    this.written.set(call, narrowed);
  }

  narrowedAt(call: Call): Narrowed[] {
    return cached(this.written, call, (): Narrowed[] => {
      const [subject] = call.arguments;
      const helper = this.helpers.get(call);
      const isRaw = !helper && RAW_ASSERT.test(dottedName(call.callee) ?? '');
      if (!subject || (helper && !helper.narrows)) return [];
      return isRaw || helper?.narrows === 'condition'
        ? narrowedBy(subject, [])
        : [{ reference: subject, is: 'anything' }];
    });
  }
}
