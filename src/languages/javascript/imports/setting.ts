// What is known of a file and its helper calls, for everything that supplies or frees a name there.
import type { Options } from '../../../model/options';
import type { Helper, Helpers } from '../resolve/helpers';
import type { Workspace } from '../resolve/workspace';
import type { Call } from '../syntax/nodes';
import { PAGE_EXTENSION } from '../syntax/script-blocks';
import type { SourceFile } from '../syntax/source-file';
import { styleOf, type Style } from '../syntax/style';
import { isSameCode } from './functions';
import { moduleStyleOf, type ModuleStyle } from './module-style';
import { Names } from './names';
import { Neighbours } from './neighbours';
import { platformOf, type Platform } from './platform';
import { topRegion, wrapperRegion, type Region } from './region';

export interface Site {
  call: Call;
  helper: Helper;
}

export interface Given {
  file: SourceFile;
  /** The file's text with all of its scripts. In `file`, those of other scopes are blank. */
  wholeText: string;
  options: Options;
  workspace: Workspace;
  helpers: Helpers;
  /** The calls that may be converted. */
  sites: readonly Site[];
}

export interface Setting extends Given {
  style: Style;
  moduleStyle: ModuleStyle;
  platform: Platform;
  /** The other files that define its helpers. */
  homes: readonly SourceFile[];
  /** Where imports go. */
  top: Region;
  /** Where functions go. */
  home: Region;
  /** Whether other scripts may see its top-level names. */
  sharesScope: boolean;
  neighbours: Neighbours;
  names: Names;
}

/** There must be at least one site. */
export function settingOf(given: Given): Setting {
  const { file, workspace, sites, wholeText } = given;
  const { runner } = given.options;
  const calls = sites.map(({ call }) => call);
  const homes = [...new Set(sites.flatMap(({ helper }) => helper.definition?.file ?? []))].filter(
    ({ path }) => path !== file.path,
  );
  const isOfDeno = ({ helper: { origin } }: Site): boolean =>
    origin.kind === 'dialect' && origin.dialect === 'deno';
  const platform = platformOf(workspace, file, homes, {
    hasDenoHelpers: sites.some(isOfDeno),
    hasNodeRunner: runner !== undefined && runner !== 'pytest',
  });
  const moduleStyle = moduleStyleOf(file, workspace.host);
  const top = topRegion(file, calls);
  const home = (platform === 'script' && !file.blocks && wrapperRegion(calls)) || top;
  const sharesScope =
    platform === 'script'
      ? !/^goog\.module\(/m.test(file.text)
      : file.isClassicScript && moduleStyle === 'require' && !/\.cjs$/i.test(file.path);
  const neighbours = new Neighbours(workspace, file, homes, wholeText);
  const isComponent = file.blocks !== undefined && !PAGE_EXTENSION.test(file.path);
  const names = new Names(file, calls, (name, code) =>
    isComponent
      ? neighbours.isInMarkup(name)
      : sharesScope &&
        home === top &&
        neighbours.clashWith(name, (other) => code !== undefined && isSameCode(other, code)),
  );
  const style = styleOf(file);
  return {
    ...given,
    style,
    moduleStyle,
    platform,
    homes,
    top,
    home,
    sharesScope,
    neighbours,
    names,
  };
}
