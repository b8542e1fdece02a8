// What ties a file to nose besides its assertions. Every run asks, so this reads only the text.
import { basename } from 'node:path';

const IMPORTS_NOSE = /^[ \t\ufeff]*(?:from|import) (?:nose|spec)\b/m;
const TOOL =
  /(?:@(?:\w+\.)*(raises|with_setup|attr|nottest|istest|timed|trap)|\b(SkipTest|Spec))\b/g;
const MODULE_FIXTURE =
  /^def (?:set[uU]p|tear[dD]own)(?:_package|Package)?\(|^def (?:setup|teardown)Module\(/m;
const NOSE_ONLY_METHOD = /^[ \t]+def (?:setup|teardown)(?:Class|All|_all)?\(/m;
const UNITTEST_METHOD = /^[ \t]+def (?:setUp|tearDown)(?:Class)?\(/m;
const YIELD_TEST =
  /^([ \t]*)def test\w*\(.*\r?\n(?:(?:\1[ \t].*)?\r?\n)*?\1[ \t]+yield \(?[\w.]+,/m;

export function tiesOf(text: string, path: string): string[] {
  const importsNose = IMPORTS_NOSE.test(text);
  if (!importsNose && !/(^|[_-])test/i.test(basename(path))) return [];
  const tools = importsNose
    ? [...text.matchAll(TOOL)]
        .filter(([, , name]) => !name || !new RegExp(`unittest.*${name}`).test(text))
        .map(([, decorator, name]) => name ?? `@${decorator}`)
    : [];
  const hasMethods = text.split(/^(?=class )/m).some((one) => {
    const isPlain = /^class \w+(\((object)?\))?:/.test(one) && !text.includes('TestCase');
    if (!/^class (Test|\w+\(Spec\))/.test(one) || (!isPlain && !importsNose)) return false;
    return NOSE_ONLY_METHOD.test(one) || (isPlain && UNITTEST_METHOD.test(one));
  });
  const hasFixtures =
    (MODULE_FIXTURE.test(text) || hasMethods) && !/setup_method|setup_module =|autouse/.test(text);
  const hasYields = text.includes('yield') && !text.includes('@run_cases') && YIELD_TEST.test(text);
  return [
    ...new Set(tools),
    ...(hasFixtures ? ['setup and teardown'] : []),
    ...(hasYields ? ['yield tests'] : []),
  ];
}
