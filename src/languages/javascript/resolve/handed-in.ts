// Helpers that a project's own runner hands to each test, as in `test('sum', (t) => t.same(…))`.
import type * as t from '@babel/types';
import type { Location } from '../../../model/places';
import type { Definition } from '../reader';
import { bindingOf } from '../syntax/bindings';
import {
  ancestor,
  dottedName,
  isCall,
  isFunction,
  parentOf,
  rootOf,
  withWrappers,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { definesFunction } from './declarations';
import type { Tracer } from './tracer';
import { invocationOf, type Invocation } from './wrappers';

/** The function of the project's tests that takes this callback, and its parameter for it. */
function runnerOf(
  tracer: Tracer,
  file: SourceFile,
  callback: t.Node,
): (Definition & { param?: t.Node }) | undefined {
  const call = parentOf(withWrappers(callback));
  if (!isCall(call) || !dottedName(call.callee)) return undefined;
  const index = (call.arguments as t.Node[]).indexOf(withWrappers(callback));
  if (index < 0 || call.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  if (bindingOf(rootOf(call.callee))?.scope !== file.program) return undefined;
  const runner = tracer.aside(() => tracer.callee(file, call.callee));
  return runner.kind === 'function' &&
    (runner.file === file || tracer.workspace.roles.servesTests(runner.file.path))
    ? { ...runner, param: runner.node.params[index] }
    : undefined;
}

/** Every call of the callback, if its runner does nothing with it but call it. */
export function invocationsByRunner(
  tracer: Tracer,
  file: SourceFile,
  callback: t.Function,
): { home: SourceFile; invocations: Invocation[] } {
  const runner = runnerOf(tracer, file, callback);
  const binding = runner?.param && bindingOf(runner.param);
  const found = binding && !binding.writes.length ? binding.references.map(invocationOf) : [];
  const isPlain = (one: Invocation | undefined): one is Invocation =>
    one !== undefined && one.args.every(({ type }) => type !== 'SpreadElement');
  return { home: runner?.file ?? file, invocations: found.every(isPlain) ? found : [] };
}

function isExported(definition: t.Node): boolean {
  const holder = parentOf(withWrappers(definition))!;
  if (holder.type === 'AssignmentExpression') return /exports/.test(dottedName(holder.left) ?? '');
  const declared = holder.type === 'VariableDeclarator' ? parentOf(parentOf(holder)!)! : holder;
  return declared.type.startsWith('Export');
}

/**
 * For a call on a parameter that cannot be followed: the function of that name that its runner
 * defines, or, in a test that is exported, the one that `inProject` finds.
 */
export function likelyHandedIn(
  tracer: Tracer,
  file: SourceFile,
  callee: t.Node,
  name: string,
  inProject: () => Location | undefined,
): Location | undefined {
  const binding = bindingOf(rootOf(callee));
  const test = binding?.kind === 'parameter' ? ancestor(binding.id, isFunction) : undefined;
  if (!test) return undefined;
  const home = runnerOf(tracer, file, test)?.file;
  const place = home?.names.get(name)?.find(definesFunction);
  return place ? home!.locate(place) : isExported(test) ? inProject() : undefined;
}
