import { isCall, isFunction, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { hasName, namesOf } from './index';
import { nose } from './nose';
import { wpt } from './wpt';

const HARNESS_GLOBALS = [
  ...'async_test promise_test promise_setup generate_tests step_timeout add_completion_callback'.split(
    ' ',
  ),
  // Many a home-made harness has an `assert_throws` too.
  ...namesOf(wpt).filter((name) => !hasName(nose, name) && name !== 'assert_throws'),
];

/** The harness takes `test(body, name)`; other runners take the name first. */
function callsTestLikeHarness(file: SourceFile): boolean {
  return file.globalUses('test').some((callee) => {
    const call = parentOf(callee);
    if (!isCall(call) || call.callee !== callee) return false;
    const [body, name] = call.arguments;
    return body !== undefined && name !== undefined && isFunction(body);
  });
}

export function isWebPlatformTest(file: SourceFile): boolean {
  return (
    /\.(any|window)\.js$/.test(file.path) ||
    file.comments.some(({ type, value }) => type === 'CommentLine' && /^\s*META:/.test(value)) ||
    file.text.includes('/resources/testharness.js') ||
    HARNESS_GLOBALS.some((name) => file.names.has(name) && file.globalUses(name).length > 0) ||
    callsTestLikeHarness(file)
  );
}
