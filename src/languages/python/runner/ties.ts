// What ties a file to nose besides its assertions. Every run asks, so this reads only the text.
import { basename, dirname } from 'node:path';

const IMPORTS_NOSE = /^[ \t\ufeff]*(?:from|import) (?:nose|spec)\b/m;
const TOOL =
  /(?:@(?:\w+\.)*(raises|with_setup|attr|nottest|istest|timed|trap)|\b(SkipTest|Spec))\b/g;
const MODULE_FIXTURE =
  /^def (?:set[uU]p|tear[dD]own)(?:_package|Package)?\(|^def (?:setup|teardown)Module\(/m;
const NOSE_ONLY_METHOD = /^[ \t]+def (?:setup|teardown)(?:Class|All|_all)?\(/m;
const UNITTEST_METHOD = /^[ \t]+def (?:setUp|tearDown)(?:Class)?\(/m;
const YIELDS_CASE = /^[ \t]+yield \(?[\w.]+,/;
const MAIN = /\bnose\.(?:core\.)?(?:main|run|runmodule)\(/;
const HAS_TEST = /^[ \t]*def test/m;
const COLLECTED_FILE = /^test_.*\.py$|_test\.py$/;
const NOSE_ONLY_TEST = /^def [a-z]\w*_test\w*\(\)/m;
const NOSE_IMPORT = /^\ufeff?from nose[\w.]* import (\w+(?:, *\w+)*)/gm;

/** A name that a module without tests imports and never uses is there for other modules. */
const handsOn = (text: string): boolean =>
  !HAS_TEST.test(text) &&
  [...text.matchAll(NOSE_IMPORT)]
    .flatMap(([, names]) => names!.split(/, */))
    .some((name) => text.split(new RegExp(`\\b${name}\\b`)).length === 2);

/** Whether the innermost function around such a yield is a test. */
function hasYieldTest(text: string): boolean {
  const open: { depth: number; isTest: boolean }[] = [];
  return text.split('\n').some((line) => {
    const depth = line.search(/\S/);
    if (depth < 0 || /[#)]/.test(line[depth]!)) return false;
    while (open.length && open.at(-1)!.depth >= depth) open.pop();
    const name = /^\s*(?:async )?def (\w+)/.exec(line)?.[1];
    if (name) open.push({ depth, isTest: name.startsWith('test') });
    return YIELDS_CASE.test(line) && open.at(-1)?.isTest;
  });
}

export function tiesOf(text: string, path: string): string[] {
  const importsNose = IMPORTS_NOSE.test(text);
  const name = basename(path);
  const isPackage = name === '__init__.py';
  if (!importsNose && !/(^|[_-])test/i.test(isPackage ? basename(dirname(path)) : name)) return [];
  const tools = importsNose
    ? [...text.matchAll(TOOL)]
        .filter(([, , tool]) => !tool || !new RegExp(`unittest.*${tool}`).test(text))
        .map(([, decorator, tool]) => tool ?? `@${decorator}`)
    : [];
  const hasMethods = text.split(/^(?=class )/m).some((one) => {
    const isPlain = /^class \w+(\((object)?\))?:/.test(one) && !text.includes('TestCase');
    if (!/^class (Test|\w+\(Spec\))/.test(one) || (!isPlain && !importsNose)) return false;
    return NOSE_ONLY_METHOD.test(one) || (isPlain && UNITTEST_METHOD.test(one));
  });
  const hasFixtures =
    (MODULE_FIXTURE.test(text) || hasMethods) && !/setup_method|setup_module =|autouse/.test(text);
  const hasYields = text.includes('yield') && !text.includes('@run_cases') && hasYieldTest(text);
  const hasOtherNames =
    importsNose &&
    (NOSE_ONLY_TEST.test(text) ||
      (/(^|[_-])[Tt]est/.test(name) && !COLLECTED_FILE.test(name) && HAS_TEST.test(text)));
  return [
    ...new Set(tools),
    ...(importsNose && MAIN.test(text) ? ['nose.main'] : []),
    ...(importsNose && handsOn(text) ? ['imports that other modules take'] : []),
    ...(hasOtherNames ? ['names that pytest does not collect'] : []),
    ...(hasFixtures ? ['setup and teardown'] : []),
    ...(hasYields ? ['yield tests'] : []),
  ];
}
