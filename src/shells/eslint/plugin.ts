import type { Linter, Rule } from 'eslint';
import { packageVersion } from '../../system/package';
import { noLegacyAssert } from './rule';

interface Plugin {
  meta: { name: string; version: string };
  rules: Record<'no-legacy-assert', Rule.RuleModule>;
  configs: { recommended: Linter.Config };
}

const recommended: Linter.Config = {
  name: 'nose2assert/recommended',
  rules: { 'nose2assert/no-legacy-assert': 'error' },
};

const plugin: Plugin = {
  meta: { name: 'nose2assert', version: packageVersion() },
  rules: { 'no-legacy-assert': noLegacyAssert },
  configs: { recommended },
};
recommended.plugins = { nose2assert: plugin };

// ESLint wants the very same object from `import` and from the config that embeds it.
export = plugin;
