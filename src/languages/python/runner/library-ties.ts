// Parts of other libraries that import nose themselves, so that no import of nose shows the tie.
import { decoratorsOf } from '../syntax/tree';
import { isIgnored, type Pass } from './pass';

const NEEDS_NOSE =
  /^((numpy\.testing\.(dec|decorators)|ipython_genutils\.testing\.decorators)\.\w+|numpy\.testing\.raises)$/;
const LIBRARY = /^(numpy|ipython_genutils)\b/;

export function reportLibraryTies(pass: Pass): void {
  const { file } = pass;
  if (!file.scopes.imports.some(({ module }) => LIBRARY.test(module!))) return;
  for (const definition of pass.definitions)
    for (const decorator of decoratorsOf(definition)) {
      const name = pass.libraryNameOf(decorator) ?? '';
      if (NEEDS_NOSE.test(name) && !isIgnored(file, decorator))
        pass.leave(
          name,
          decorator,
          'it imports nose',
          "use one of pytest's marks, or pytest.raises",
        );
    }
}
