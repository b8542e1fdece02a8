// Every place where a file reads one of nose's or unittest's assertions.
import type { Origin } from '../../../model/findings';
import { Refusal } from '../../../model/reasons';
import {
  isKnownPackage,
  noseAssertionOf,
  NOSE_ASSERTIONS,
  UNITTEST_METHODS,
} from '../dialects/names';
import { isAlias } from '../resolve/aliases';
import type { Value } from '../resolve/names';
import type { Workspace } from '../resolve/workspace';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { callOf, type Node } from '../syntax/tree';
import { TestCases } from './test-cases';

export interface Mention {
  /** The name or dotted path. */
  node: Node;
  call?: Node;
  /** The assertion's name, with aliases followed. */
  name: string;
  /** Its key among the meanings, unless it cannot be told that this is the library's assertion. */
  method: string | Refusal;
  origin: Origin;
}

type Identity = Omit<Mention, 'node' | 'call'>;

const NOSE: Origin = { kind: 'dialect', dialect: 'nose', detected: true };
const UNITTEST: Origin = { kind: 'dialect', dialect: 'unittest', detected: false };

const assertionOf = (value: Value): string | undefined =>
  value.kind === 'external' ? noseAssertionOf(value.name) : undefined;

function methodOf(value: Value): string | undefined {
  const name = assertionOf(value);
  if (!name || value.kind !== 'external') return undefined;
  return value.name.startsWith('spec.') ? value.name : NOSE_ASSERTIONS.get(name);
}

function doubtAbout(value: Value, name: string): Refusal {
  const module = value.kind === 'unknown' ? value.module : undefined;
  const nextStep = `import ${name} from nose.tools by name, after the other imports`;
  if (module) return new Refusal('not-understood', { detail: `${module} may bind it`, nextStep });
  const definition =
    value.kind === 'defined'
      ? { file: value.file.path, ...value.file.lines.positionOf(value.binding.node.start) }
      : undefined;
  return new Refusal('not-understood', {
    detail: `it may be ${value.kind === 'external' ? value.name : 'something else'} here`,
    nextStep: 'give each function a name of its own',
    definition,
  });
}

function identifyNose(file: SourceFile, node: Node, { names }: Workspace): Identity | undefined {
  const values = names.valuesOf(file, node);
  const nose = values.find(assertionOf);
  if (nose) {
    const name = assertionOf(nose)!;
    const method = methodOf(nose)!;
    const other = values.find(
      (value) => methodOf(value)?.replace('spec.', '') !== method.replace('spec.', ''),
    );
    return { name, origin: NOSE, method: other ? doubtAbout(other, name) : method };
  }
  const name = file.textOf(node.children[1] ?? node);
  const isUnread = (value: Value): boolean =>
    value.kind === 'unknown'
      ? node.type === 'identifier'
      : value.kind === 'external' && !isKnownPackage(value.name);
  if (!NOSE_ASSERTIONS.has(name) || !callOf(node) || !values.every(isUnread)) return undefined;
  const method = new Refusal('not-understood', {
    detail: 'it does not come from a module that can be read',
    nextStep: "import it from nose.tools, if it is nose's",
  });
  return { name, origin: NOSE, method };
}

/** The binding that gives the expression another name. */
function aliasFor(file: SourceFile, node: Node): Binding | undefined {
  if (node.field !== 'right' || node.parent!.type !== 'assignment') return undefined;
  const name = file.textOf(node.parent!.children[0]!);
  const bindings = file.scopes.at(node).ownerOf(name).bindings.get(name);
  return bindings?.find((binding) => binding.value === node && isAlias(binding));
}

/** After `nose.tools.eq_ = other`, the name may be anything. */
function withoutReplaced(mentions: Mention[]): Mention[] {
  const isTarget = ({ node }: Mention): boolean =>
    node.field === 'left' && node.parent!.type === 'assignment';
  const replaced = new Set(mentions.filter(isTarget).map(({ name }) => name));
  const method = new Refusal('not-understood', {
    detail: 'this file replaces it',
    nextStep: 'convert it by hand',
  });
  return mentions
    .filter((mention) => !isTarget(mention))
    .map((mention) => (replaced.has(mention.name) ? { ...mention, method } : mention));
}

/** `renamed` are names that other modules may have given to assertions. */
export function findMentions(
  file: SourceFile,
  workspace: Workspace,
  renamed: readonly string[],
  withUnittest: boolean,
): Mention[] {
  const { references, attributes, imports } = file.scopes;
  const testCases = withUnittest ? new TestCases(file, workspace) : undefined;
  const wanted = new Set([...NOSE_ASSERTIONS.keys(), ...renamed]);
  if (testCases) for (const name of UNITTEST_METHODS.keys()) wanted.add(name);
  for (const { name, imported } of imports) if (wanted.has(imported ?? '')) wanted.add(name);
  const mentions: Mention[] = [];
  for (const name of wanted)
    for (const node of [...(references.get(name) ?? []), ...(attributes.get(name) ?? [])]) {
      const ofTestCase = testCases?.identify(node);
      const identity = ofTestCase
        ? { ...ofTestCase, origin: UNITTEST }
        : identifyNose(file, node, workspace);
      if (!identity) continue;
      const alias = aliasFor(file, node);
      if (alias) wanted.add(alias.name);
      else mentions.push({ node, call: callOf(node), ...identity });
    }
  return withoutReplaced(mentions).sort((a, b) => a.node.start - b.node.start);
}
