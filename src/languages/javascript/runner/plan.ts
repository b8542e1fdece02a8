// `--runner`: moves a suite that is run by hand, or by nose's rules, to a runner. A file moves whole or not at all.
import type * as t from '@babel/types';
import { applyEdits } from '../../../model/edits';
import { createFinding, type Finding } from '../../../model/findings';
import type { Runner } from '../../../model/options';
import { emptyPlan, type Plan } from '../../../model/plan';
import { Refusal } from '../../../model/reasons';
import { ignoredLines, parseUnlessIgnored } from '../find/ignore-comments';
import type { Host } from '../resolve/host';
import { workspaceOf, type Workspace } from '../resolve/workspace';
import { spanOf } from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import { CONTAINER_EXTENSION } from '../syntax/script-blocks';
import type { SourceFile } from '../syntax/source-file';
import { editsOf, usesGlobals } from './edits';
import { hazardIn } from './hazards';
import { Obstacle } from './obstacle';
import { hasRunner } from './strays';
import type { MovedNote } from './notes';
import { nameOf } from './pieces';
import { rewriteSuite } from './rewrite';
import { readSuite, type Entry } from './suite';
import type { TestClass } from './test-classes';
import { Writer } from './writer';

const CHECKS = /assert|\b(?:ok|eq)_|\bexpect\(/i;

function mayHoldSuite(text: string, path: string, { roles, host }: Workspace): boolean {
  if (CONTAINER_EXTENSION.test(path) || isDeclarationFile(path)) return false;
  const role = roles.of(path, text);
  return (
    role === 'test' ||
    ((role === 'unclear' || host.project?.isNamed(path) === true) && CHECKS.test(text))
  );
}

const placesInClass = ({ tests, nested }: TestClass): [string, t.Node][] => [
  ...tests.map(({ name, member }): [string, t.Node] => [name, (member as t.ClassMethod).key]),
  ...nested.flatMap(placesInClass),
];

function placesOf({ definition, handCall, testClass }: Entry): [string, t.Node][] {
  if (testClass) return placesInClass(testClass);
  if (handCall?.group) return handCall.group.tests.map(({ callee }) => [nameOf(handCall), callee]);
  if (!handCall || definition?.uses.length === 1) return [[definition!.name, definition!.id]];
  return [
    [
      nameOf(handCall),
      handCall.label ?? (handCall.callee as t.FunctionExpression).id ?? handCall.callee,
    ],
  ];
}

function leftPlan(file: SourceFile, { node, name, detail, nextStep }: Obstacle): Plan<never> {
  const refusal = new Refusal('cannot-move', { detail, nextStep });
  const findings = ignoredLines(file).has(node.loc!.start.line)
    ? []
    : [createFinding(name, spanOf(node), refusal)];
  return { ...emptyPlan(file.text), findings };
}

export function planMove(
  text: string,
  path: string,
  runner: Runner,
  calls: readonly Finding[],
  given?: Host,
): Plan<MovedNote> {
  const workspace = workspaceOf(given);
  const { host } = workspace;
  const file =
    runner !== 'pytest' && mayHoldSuite(text, path, workspace) && parseUnlessIgnored(path, text);
  const suite = file && !hasRunner(file) && readSuite(file, workspace);
  if (!file || !suite) return emptyPlan(text);
  if (suite instanceof Obstacle) return leftPlan(file, suite);
  const places = suite.entries.flatMap(placesOf).sort(([, a], [, b]) => a.start! - b.start!);
  const ignored = ignoredLines(file);
  if (places.some(([, node]) => ignored.has(node.loc!.start.line))) return emptyPlan(text);
  const hazard = hazardIn(file, suite, runner, calls);
  if (hazard) return leftPlan(file, hazard);
  const [name, first] = places[0]!;
  const [page] = host.pagesLoading?.(path) ?? [];
  if (page)
    return leftPlan(
      file,
      new Obstacle(
        first,
        name,
        'a page loads this file, and cannot load the runner',
        'remove its script tag',
      ),
    );
  const writer = new Writer(file, runner, suite);
  const rewriting = rewriteSuite(suite, writer);
  const taken = [...writer.used].find((one) => writer.isTaken(one));
  if (taken)
    return leftPlan(
      file,
      new Obstacle(first, name, `the file has its own \`${taken}\``, `rename \`${taken}\``),
    );
  const findings = places.map(([its, node]) =>
    createFinding(its, spanOf(node), { kind: 'runner', runner }),
  );
  const editsFor: Plan['editsFor'] = (chosen) =>
    chosen.length ? editsOf(rewriting, writer, host) : [];
  return {
    findings,
    editsFor,
    convert(chosen: readonly Finding[] = findings) {
      const edits = editsFor(chosen);
      const note: MovedNote = {
        kind: 'moved',
        runner,
        needsGlobals: usesGlobals(writer, host),
        hadExit: suite.run.hasExit,
        loaders: suite.loaders,
      };
      return {
        code: applyEdits(text, edits),
        edits,
        findings: [...chosen],
        notes: edits.length ? [note] : [],
      };
    },
  };
}
