// Small definitions for what pytest has no form of. `{name}` is the defined name, `{os}` a module.
import { NOSE_ASSERTIONS } from '../dialects/names';
import type { Node } from '../syntax/tree';
import type { Change, Pass } from './pass';

export const RUN_CASES = 'run_cases';

const AFRESH = `
            if args and outcomes:  # Each case has a fresh instance.
                if getattr(self, 'teardown_method', None):
                    self.teardown_method()
                vars(self).clear()
                if getattr(self, 'setup_method', None):
                    self.setup_method()
            if args and getattr(check, '__self__', None) is args[0]:
                check = getattr(self, check.__name__)`;
const OWN_INSTANCE = `
        self = args[0] if args else None
        args = [{copy}.copy(instance) for instance in args]`;
const UNLESS_HIDDEN = `
    if not {inspect}.isgeneratorfunction(generator):
        return generator  # Another decorator has replaced it.
`;

/** `hasState`: a method's cases need their own fixtures, and its generator an instance of its own. */
export const caseRunner = (needs: {
  hasState: boolean;
  isDecorated: boolean;
}): string => `def {name}(generator):
    """Run every check that a test yields, and fail if any of them failed."""${needs.isDecorated ? UNLESS_HIDDEN : ''}
    @{functools}.wraps(generator)
    def test(*args):${needs.hasState ? OWN_INSTANCE : ''}
        skips = ({unittest}.SkipTest, {pytest}.skip.Exception)
        outcomes = []
        for case in generator(*args):
            check, *values = case if isinstance(case, tuple) else (case,)${needs.hasState ? AFRESH : ''}
            try:
                check(*values)
                outcomes.append(None)
            except (Exception, {pytest}.fail.Exception, *skips) as error:
                {traceback}.print_exc()
                outcomes.append(error)
        for error in outcomes:
            if error is not None and not isinstance(error, skips):
                raise error
        if outcomes and None not in outcomes:
            raise outcomes[0]
    return test`;

const OK = `def {name}(value, msg=None):
    assert value, msg`;

const EQ = `def {name}(a, b, msg=None):
    assert a == b, msg`;

const contains = (negation: string): string => `def {name}(haystack, needle, escape=False):
    pattern = {re}.escape(needle) if escape else needle
    assert ${negation}{re}.search(pattern, haystack, {re}.M)`;

const STAND_INS: Readonly<Record<string, string>> = {
  'nose.tools.ok_': OK,
  'nose.tools.eq_': EQ,
  'spec.ok_': OK,
  'spec.eq_': EQ.replace('a, b,', 'result, expected,').replace('a == b', 'result == expected'),
  'spec.assert_contains': contains(''),
  'spec.assert_not_contains': contains('not '),
  'spec.skip': `def {name}():
    {pytest}.skip()`,
  'nose.tools.istest': `def {name}(test):
    test.__test__ = True
    return test`,
  'nose.tools.nottest': `def {name}(helper):
    helper.__test__ = False
    return helper`,
  'nose.tools.TimeExpired': `class {name}(AssertionError):
    pass`,
  'nose.tools.set_trace': '{name} = breakpoint',
  'nose.tools.raises': `def {name}(*errors):
    """Fail a test that does not raise one of the errors."""
    def decorate(test):
        @{functools}.wraps(test)
        def wrapper(*args, **kwargs):
            try:
                test(*args, **kwargs)
            except errors:
                return
            names = ' or '.join(error.__name__ for error in errors)
            raise AssertionError('%s() did not raise %s' % (test.__name__, names))
        return wrapper
    return decorate`,
  'nose.tools.timed': `def {name}(limit):
    """Fail a test that takes more than so many seconds."""
    def decorate(test):
        @{functools}.wraps(test)
        def wrapper(*args, **kwargs):
            start = {time}.time()
            result = test(*args, **kwargs)
            assert {time}.time() - start <= limit, 'Time limit (%s) exceeded' % limit
            return result
        return wrapper
    return decorate`,
  'nose.tools.with_setup': `def {name}(setup=None, teardown=None):
    """Call one function before a test, and another after it."""
    def decorate(test):
        def run_check(*args, **kwargs):
            if setup:
                setup()
            try:
                return test(*args, **kwargs)
            finally:
                if teardown:
                    teardown()

        def run_generator(*args, **kwargs):
            if setup:
                setup()
            try:
                yield from test(*args, **kwargs)
            finally:
                if teardown:
                    teardown()
        yields = {inspect}.isgeneratorfunction(test)
        return {functools}.wraps(test)(run_generator if yields else run_check)
    return decorate`,
  'nose.tools.make_decorator': `def {name}(test):
    """As functools.wraps, but pytest does not take the test's parameters for fixtures."""
    def decorate(wrapper):
        del {functools}.update_wrapper(wrapper, test).__wrapped__
        return wrapper
    return decorate`,
  'nose.plugins.attrib.attr': `def {name}(*names, **values):
    """Give a test attributes, and marks of the same names."""
    def decorate(test):
        for name, value in dict(dict.fromkeys(names, True), **values).items():
            setattr(test, name, value)
            if value and name not in ('skip', 'skipif', 'xfail'):
                test = getattr({pytest}.mark, name)(test)
        return test
    return decorate`,
  'spec.trap': `def {name}(test):
    """Capture sys.stdout and sys.stderr, and both together as sys.stdall."""
    class Stream({io}.BytesIO):
        buffer = property(lambda self: self)

        def write(self, data):
            data = data.encode() if isinstance(data, str) else data
            if self is not self.both:
                self.both.write(data)
            return super().write(data)

        def getvalue(self):
            return super().getvalue().decode()

    @{functools}.wraps(test)
    def wrapper(*args, **kwargs):
        saved = {sys}.stdout, {sys}.stderr
        streams = {sys}.stdout, {sys}.stderr, {sys}.stdall = Stream(), Stream(), Stream()
        for stream in streams:
            stream.both = {sys}.stdall
        try:
            return test(*args, **kwargs)
        finally:
            {sys}.stdout, {sys}.stderr = saved
            del {sys}.stdall
    return wrapper`,
  'spec.Spec': `class {name}:
    """Runs setup() and teardown(). A nested class gets what it lacks from the one around it."""

    def __init_subclass__(cls):
        def link(outer):
            def borrow(self, name):
                if name.startswith('__'):
                    raise AttributeError(name)
                if '_outer' not in vars(self):
                    self._outer = outer()
                    if hasattr(self._outer, 'setup'):
                        self._outer.setup()
                return getattr(self._outer, name)

            for name, inner in vars(outer).items():
                if isinstance(inner, type) and not name.startswith('_'):
                    inner.__getattr__ = borrow
                    link(inner)
        link(cls)

    @{pytest}.fixture(autouse=True)
    def _setup_and_teardown(self, request):
        def run(*names):
            for name in names:
                if hasattr(request.instance, name):
                    return getattr(request.instance, name)()
        run('setup', 'setUp')
        yield
        run('teardown', 'tearDown')`,
};

/** For a canonical name, such as `nose.tools.timed`. */
export function standInFor(name: string, code: string): string | undefined {
  if (name === 'nose.tools.timed' && /(raises|except|Raises)\b.*\bTimeExpired\b/.test(code))
    return STAND_INS[name]!.replace(
      /^( +)assert (.*) <= limit, (.*)/m,
      '$1if $2 > limit:\n$1    raise TimeExpired($3)',
    );
  const method = NOSE_ASSERTIONS.get(name.replace(/^nose\.tools\./, ''));
  return STAND_INS[name] ?? (method && `{name} = {unittest}.TestCase().${method}`);
}

/** What adds a stand-in to the module. Nothing when a module's name is taken, and it cannot import its own. */
export function definitionOf(
  pass: Pass,
  template: string,
  name: string,
  at: Node,
): Change | undefined {
  const modules = new Set(
    [...template.matchAll(/\{(?!name)(\w+)\}/g)].map(([, module]) => module!),
  );
  const names = new Map([...modules].map((module) => [module, pass.nameFor(module, at)]));
  const taken = [...modules].filter((module) => !names.get(module));
  if (taken.length && !/^def .*\n {4}"""/.test(template)) return undefined;
  const text = template
    .replace(/\{(\w+)\}/g, (_, key: string) => (key === 'name' ? name : (names.get(key) ?? key)))
    .replace(/"""\n/, (end) => end + taken.map((module) => `    import ${module}\n`).join(''));
  return {
    functions: [{ text, at }],
    modules: [...modules].filter((module) => names.get(module)).map((module) => ({ module, at })),
  };
}
