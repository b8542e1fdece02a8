// The functions that converted calls need, under names that are free in the file.
import { cached } from '../../../model/collections';
import type { Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import type { OwnPredicate } from '../meaning/meaning';
import type { Helpers } from '../resolve/helpers';
import { PREDICATE_TEXTS } from '../runtime/predicates.generated';
import { bindingsIn, lookup } from '../syntax/bindings';
import type { Call } from '../syntax/nodes';
import { provided } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { canonical, freeName, isInitialisedAt } from './assert-binding';
import { moduleOfDeclaration } from './placement';

const DEEP_EQUAL = 'isDeepStrictEqual';
const BUILT_INS =
  /\b(?:Array|Boolean|Date|Error|Map|Math|Number|Object|Reflect|RegExp|Set|String|Symbol|TypeError|isFinite)\b/g;

/** A function that is at hand under `name` once its import or declaration, if any, has been added. */
export interface Supply {
  name: string;
  imports?: { module: string; imported: string };
  declaration?: string;
  requires?: Supply;
}

/** Formatters change none of this. */
const essence = (code: string): string => code.replace(/[\s;,()]/g, '').replaceAll('"', "'");

export class Predicates {
  private readonly supplies = new Map<string, Supply | Refusal>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly file: SourceFile,
    private readonly options: Options,
    private readonly helpers: Helpers,
    private readonly calls: readonly Call[],
    private readonly style: Style,
  ) {}

  named(name: string): Supply | Refusal {
    return cached(this.supplies, name, () => {
      const { assertModule, helpersFrom } = this.options;
      if (name === DEEP_EQUAL) {
        return assertModule === 'none'
          ? new Refusal('missing-method', { detail: 'deep equality' })
          : this.imported('node:util', name);
      }
      if (helpersFrom) return this.imported(helpersFrom, name);
      const texts = PREDICATE_TEXTS.get(name)![this.file.isTypeScript ? 'typed' : 'plain'];
      return this.declared(name, texts[this.style.semicolon ? 'semicolons' : 'bare']);
    });
  }

  own({ name, params, condition }: OwnPredicate): Supply | Refusal {
    const type = this.file.isTypeScript ? ': any' : '';
    const list = params
      .map((param) => param.name + type + (param.fallback ? ` = ${param.fallback}` : ''))
      .join(', ');
    const body = `  return ${condition.replaceAll(provided(DEEP_EQUAL), DEEP_EQUAL)}${this.style.semicolon}`;
    const code = `function ${name}(${list})${type && ': unknown'} {\n${body}\n}`;
    return cached(this.supplies, code, () => this.declared(name, code));
  }

  private isVisible(name: string): boolean {
    const binding = lookup(name, this.file.program);
    return (
      binding !== undefined &&
      this.calls.every((call) => lookup(name, call) === binding && isInitialisedAt(binding, call))
    );
  }

  private claim(preferred: string): string {
    let name = freeName(this.file, [preferred], this.calls);
    for (let suffix = 2; this.taken.has(name); suffix++)
      name = freeName(this.file, [`${preferred}${suffix}`], this.calls);
    this.taken.add(name);
    return name;
  }

  private imported(module: string, imported: string): Supply {
    for (const { name, id, declaration } of bindingsIn(this.file.program).values()) {
      if (!name.startsWith(imported) || !this.isVisible(name)) continue;
      const value = this.helpers.valueOf(id);
      const isSame =
        value.kind === 'external' &&
        canonical(value.module) === canonical(module) &&
        value.path.at(-1) === imported;
      if (isSame || moduleOfDeclaration(declaration) === module) return { name };
    }
    return { name: this.claim(imported), imports: { module, imported } };
  }

  private declared(preferred: string, code: string): Supply | Refusal {
    const hidden = code.match(BUILT_INS)?.find((name) => lookup(name, this.file.program));
    if (hidden) return new Refusal('shadowed', { detail: hidden });
    const requires = code.includes(`${DEEP_EQUAL}(`) ? this.named(DEEP_EQUAL) : undefined;
    if (requires instanceof Refusal) return requires;
    const codeAs = (name: string): string =>
      code
        .replaceAll(`${preferred}(`, `${name}(`)
        .replaceAll(`${DEEP_EQUAL}(`, `${requires?.name}(`);
    for (const { name, declaration } of bindingsIn(this.file.program).values()) {
      const isCopy =
        name.startsWith(preferred) &&
        essence(this.file.slice(declaration)) === essence(codeAs(name));
      if (isCopy && this.isVisible(name)) return { name };
    }
    const name = this.claim(preferred);
    return { name, declaration: this.styled(codeAs(name)), requires };
  }

  private styled(code: string): string {
    const { quote, indent, newline } = this.style;
    const requoted = quote === '"' && !/["\\/]/.test(code) ? code.replaceAll("'", '"') : code;
    return requoted
      .replace(/^(?: {2})+/gm, (spaces) => indent.repeat(spaces.length / 2))
      .replaceAll('\n', newline);
  }
}
