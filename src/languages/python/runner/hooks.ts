// pytest hooks for what no setting can say. `{name}` is a module, which conftest.py imports.

export interface Hook {
  /** What a conftest.py that has the hook contains. */
  sign: string;
  text: string;
}

export interface OrderNeeds {
  /** nose takes a folder's entries with "test" in their names last. */
  sortsFolders: boolean;
  hasNestedClasses: boolean;
  /** Names of files that were written for pytest, as literals. */
  exempt: string[];
}

export const ORDER_SIGN = 'nose_order';

const lines = (items: string[]): string => items.map((item) => `    ${item},\n`).join('');

const PLAIN_CLASSES = `cls = getattr(item, 'cls', None)
        if not cls<exempt>:
            return <path>, 1
        return <path>, 0, cls.__name__, item.originalname`;

const NESTED_CLASSES = `classes = [n for n in item.listchain() if isinstance(n, {pytest}.Class)]
        if not classes<exempt>:
            return <path>, 1
        nested = [seen.setdefault(one, len(seen)) for one in classes[1:]]
        return <path>, 0, classes[0].name, nested, item.originalname`;

const TESTS_LAST = `path = [('_test' in '_' + p.lower(), p) for p in item.path.parts]
        `;

export function orderHook({ sortsFolders, hasNestedClasses, exempt }: OrderNeeds): Hook {
  const key = (hasNestedClasses ? NESTED_CLASSES : PLAIN_CLASSES)
    .replaceAll('<path>', sortsFolders ? 'path' : 'item.path')
    .replace('<exempt>', exempt.length ? ' or item.path.name in WRITTEN_FOR_PYTEST' : '');
  const list = exempt.length ? `WRITTEN_FOR_PYTEST = [\n${lines(exempt)}]\n\n\n` : '';
  return {
    sign: ORDER_SIGN,
    text: `${list}def pytest_collection_modifyitems(items):
    """Run the tests in nose's order. Delete this if they pass without it."""
${hasNestedClasses ? '    seen = {}\n\n' : ''}    def nose_order(item):
        ${sortsFolders ? TESTS_LAST : ''}${key}

    items.sort(key=nose_order)`,
  };
}

export const namesakeHook = (names: string[]): Hook => ({
  sign: 'NAMESAKES',
  text: `# Test files of one name in different folders take turns in sys.modules.
NAMESAKES = [
${lines(names)}]


def pytest_collectstart(collector):
    if collector.name in NAMESAKES:
        {sys}.modules.pop(collector.path.stem, None)


def pytest_runtest_setup(item):
    if item.path.name in NAMESAKES and getattr(item, 'module', None):
        {sys}.modules[item.module.__name__] = item.module`,
});

export const folderHook = (folder: string): Hook => ({
  sign: 'chdir(',
  text: `def pytest_sessionstart():
    """The tests name files from the folder in which nose ran them."""
    {os}.chdir({os}.path.join({os}.path.dirname(__file__), ${folder}))`,
});
