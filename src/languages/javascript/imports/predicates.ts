// The functions that converted calls need: ours, which are added to the file, and borrowed ones.
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import { borrowedBy, type Borrowed } from '../meaning/borrowed';
import type { OwnPredicate } from '../meaning/meaning';
import { PREDICATE_TEXTS } from '../runtime/predicates.generated';
import { bindingsIn, lookup } from '../syntax/bindings';
import { provided, providedName } from '../syntax/shape';
import { Borrowing } from './borrowing';
import { hiddenBuiltIn, isSameCode, ownFunction, styled, typesOf } from './functions';
import type { Importer } from './importer';
import type { Libraries } from './libraries';
import { moduleOfCallee } from './loads';
import { rootName, type Supply } from './names';
import type { Setting, Site } from './setting';

export type { Supply };

const DEEP_EQUAL = 'isDeepStrictEqual';
const PROVIDED_OR_STRING = /(['"])(?:\\.|(?!\1).)*\1|(?<![\w$.])\$\$[\w$]+/g;

/** What one call can have. */
export interface Predicates {
  /** One of our predicates, or a borrowed name. */
  named(name: string): Supply | Refusal;
  own(predicate: OwnPredicate): Supply | Refusal;
}

export class Supplies {
  private readonly known = new Map<string, Supply | Refusal>();
  private readonly borrowed = new Map<string, Borrowed | undefined>();
  private readonly borrowing: Borrowing;

  constructor(
    private readonly setting: Setting,
    private readonly importer: Importer,
    private readonly libraries: Libraries,
  ) {
    this.borrowing = new Borrowing(setting, importer);
  }

  at(site: Site): Predicates {
    return {
      named: (name) => this.named(name, site),
      own: (predicate) => this.own(predicate, site),
    };
  }

  private named(name: string, site: Site): Supply | Refusal {
    const borrowed = cached(this.borrowed, name, () => borrowedBy(name));
    if (!borrowed) return cached(this.known, name, () => this.ours(name, site));
    // Only a scope's variable can be hidden at one call and not at the next.
    if (!('library' in borrowed)) return this.borrowing.supply(borrowed, site);
    const key = `${name}\0${moduleOfCallee(site.call)}\0${site.helper.definition?.file.path}`;
    return cached(this.known, key, () => this.fromLibrary(borrowed, site));
  }

  private fromLibrary(
    { library, name }: Extract<Borrowed, { library: unknown }>,
    site: Site,
  ): Supply | Refusal {
    const member = library === 'deno' && this.libraries.besideCallee(library, name, site);
    if (member) return member;
    const wanted = this.libraries.find(library, name, site);
    const spare = library + name[0]!.toUpperCase() + name.slice(1);
    return (
      (wanted && this.importer.supply(wanted, [name, spare.replace(/^deno/, 'std')])) ??
      new Refusal('missing-method', { detail: `${library}'s ${name} cannot be imported here` })
    );
  }

  private ours(name: string, site: Site): Supply | Refusal {
    const { options, file, style } = this.setting;
    const { assertModule, helpersFrom } = options;
    if (name === DEEP_EQUAL) {
      const found =
        assertModule === 'none'
          ? undefined
          : this.importer.supply({ module: this.importer.builtIn('util'), imported: name }, [name]);
      return found ?? this.lacksDeepEquality();
    }
    const imported =
      helpersFrom && this.importer.supply({ module: helpersFrom, imported: name }, [name]);
    if (imported) return imported;
    const texts = PREDICATE_TEXTS.get(name)![file.isTypeScript ? 'typed' : 'plain'];
    const code = texts[style.semicolon ? 'semicolons' : 'bare'];
    return this.declared(
      name,
      code.replaceAll(DEEP_EQUAL, () => provided(DEEP_EQUAL)),
      site,
    );
  }

  private lacksDeepEquality(): Refusal {
    return new Refusal('missing-method', {
      detail: 'deep equality',
      ...(!this.setting.options.assertModule && {
        nextStep:
          'state the equality with --assume, or pass --assert-module node:assert if the file can load it',
      }),
    });
  }

  private own(predicate: OwnPredicate, site: Site): Supply | Refusal {
    const { file, style, sharesScope, home, top, neighbours } = this.setting;
    const isGlobal = sharesScope && home === top;
    const name = predicate.name + (isGlobal ? neighbours.endingFor(site.helper.name) : '');
    const { params } = predicate;
    const types = file.isTypeScript ? typesOf(predicate, site.helper.definition) : undefined;
    const code = ownFunction({ ...predicate, name }, types, style);
    const hides = (supply: Supply): boolean => params.some((one) => one.name === rootName(supply));
    const supply = this.declared(name, code, site);
    const hidden = supply instanceof Refusal ? undefined : supply.requires?.find(hides);
    return hidden ? new Refusal('shadowed', { detail: hidden.name }) : supply;
  }

  /** A function of the file's, in which provided names are supplied in turn. */
  private declared(preferred: string, template: string, site: Site): Supply | Refusal {
    const { names, home, style } = this.setting;
    const hidden = hiddenBuiltIn(template, home.scope);
    if (hidden) return new Refusal('shadowed', { detail: hidden });
    const required = new Map<string, Supply>();
    for (const hole of template.match(PROVIDED_OR_STRING)?.filter(providedName) ?? []) {
      const supply = this.named(providedName(hole)!, site);
      if (supply instanceof Refusal) return supply;
      const root = rootName(supply);
      if (lookup(root, home.scope) !== lookup(root, site.call))
        return new Refusal('shadowed', { detail: root });
      required.set(hole, supply);
    }
    const code = template.replace(PROVIDED_OR_STRING, (hole) => required.get(hole)?.name ?? hole);
    const requires = [...required.values()];
    const own = new RegExp(`(?<![\\w$.])${preferred.replaceAll('$', '\\$')}\\(`, 'g');
    const codeAs = (name: string): string => code.replace(own, () => `${name}(`);
    return cached(this.known, code, () => {
      for (const binding of bindingsIn(home.scope).values()) {
        const { name, declaration } = binding;
        const isCopy =
          name.startsWith(preferred) &&
          isSameCode(this.setting.file.slice(declaration), codeAs(name));
        if (isCopy && names.isVisible(binding)) return { name };
      }
      const name = names.claim([preferred], codeAs);
      return { name, declaration: styled(codeAs(name), style), requires };
    });
  }
}
