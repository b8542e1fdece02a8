// nose calls an `async def` test and never awaits it, so it passes unrun. pytest refuses it.
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, type Node } from '../syntax/tree';
import { isAsync, nameOf } from './definitions';
import type { Family, Hierarchy, PlacedStep } from './hierarchy';
import { cannotMove, isIgnored, type Pass, type Step } from './pass';
import { isWrittenForPytest } from './past-runner';
import type { Selection } from './selection';
import type { Suite } from './suite';

const NEVER_AWAITS = /^(builtins|mock|unittest|nose|spec|pytest|(nose_)?parameterized)\./;
const RUNS_COROUTINE = /\b(run|run_until_complete|run_sync|ensureDeferred|async_to_sync|send)\(/;

/** A decorator that runs the coroutine does so under either runner. */
function mayAwait({ workspace }: Suite, file: SourceFile, decorator: Node): boolean {
  const value = workspace.names.valueOf(file, decorator.child('function') ?? decorator);
  if (value?.kind === 'external') return !NEVER_AWAITS.test(value.name);
  return value?.kind === 'defined' && RUNS_COROUTINE.test(value.file.textOf(value.binding.node));
}

export const isNeverAwaited = (suite: Suite, file: SourceFile, definition: Node): boolean =>
  isAsync(file, definition) &&
  !isWrittenForPytest(file) &&
  !decoratorsOf(definition).some((one) => mayAwait(suite, file, one));

export const neverAwaited = (name: string, at: Node): Step => ({
  name,
  at,
  refusal: cannotMove(
    'nose passed this async test without running its body, and pytest does not pass it',
    'run the body with asyncio.run in a plain def, or mark it for pytest-asyncio',
  ),
});

export function reportAsyncFunctions({ file, steps }: Pass, selection: Selection): void {
  if (!file.text.includes('async')) return;
  for (const node of selection.functionsIn(file))
    if (isNeverAwaited(selection.suite, file, node) && !isIgnored(file, node))
      steps.push(neverAwaited(nameOf(file, node), node.child('name')!));
}

/** A TestCase calls its methods itself, under either runner. */
export function asyncMethodsIn(hierarchy: Hierarchy, family: Family): PlacedStep[] {
  const { selection, suite } = hierarchy;
  return family
    .filter((one) => selection.isTestClass(one) && !one.isTestCase)
    .flatMap((one) =>
      selection.methodsOf(one).flatMap(({ owner, binding: { name, node } }) => {
        if (!isNeverAwaited(suite, owner.file, node) || isIgnored(owner.file, node)) return [];
        const place = hierarchy.placeFor(one, owner.file, node);
        return place ? { ...neverAwaited(name, place.at), file: place.file } : [];
      }),
    );
}
