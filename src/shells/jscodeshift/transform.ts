import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { API, FileInfo, Options as RunnerOptions } from 'jscodeshift';
import { javascript } from '../../languages/javascript/language';
import { SourceError } from '../../model/errors';
import { describeFinding } from '../../model/findings';
import type { DialectName, Settings } from '../../model/options';
import { parseAssumptions } from '../../run/config';
import { checkSettings } from '../../run/config-schema';
import { liveProjectFor } from '../../run/live';
import { relativePath } from '../../system/disk';

export type Transform = (file: FileInfo, api: API, options?: RunnerOptions) => string | undefined;

/** The runner passes `--assert-module=x` on under that spelling, and a repeated flag as a list. */
function settingsFrom(options: RunnerOptions): Settings {
  const given = (key: string): unknown =>
    options[key] ?? options[key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)];
  const settings = Object.fromEntries(
    Object.keys(javascript.options).map((key) => [key, given(key)]),
  );
  const { assume } = settings;
  if (typeof assume === 'string' || Array.isArray(assume))
    settings.assume = parseAssumptions([assume].flat().map(String));
  return checkSettings(settings);
}

/**
 * The core parses the text itself and returns text, because printing a changed tree would
 * damage the code around the calls. So jscodeshift's `--parser` has no effect.
 */
export function createTransform(dialect?: DialectName): Transform {
  return ({ path = 'input.tsx', source }, api, options = {}) => {
    const flags = settingsFrom(options);
    const configPath = typeof options.config === 'string' ? resolve(options.config) : undefined;
    const project = liveProjectFor({
      flags: { ...flags, dialect: flags.dialect ?? dialect },
      configPath,
    });
    const { code, findings } = project.plan(source, path).convert();
    // The runner reads every file as UTF-8, and would write its replacement characters back.
    if (code !== source && source.includes('\ufffd') && !isUtf8OnDisk(path)) {
      throw new SourceError(
        path,
        'is not UTF-8, which jscodeshift would damage; convert it with the nose2assert command',
      );
    }
    for (const finding of findings) {
      api.stats?.(finding.status === 'left' ? `left: ${finding.reason}` : 'converted');
      if (finding.status === 'left')
        api.report?.(
          `${finding.line}:${finding.column} ${describeFinding(finding, (file) => relativePath(process.cwd(), file))}`,
        );
    }
    const assumed = new Set(
      findings.flatMap((finding) =>
        finding.status === 'converted' && finding.origin.kind === 'assumed' ? finding.name : [],
      ),
    );
    if (assumed.size) api.report?.(`assumed nose's meaning for ${[...assumed].join(', ')}`);
    return code;
  };
}

const isUtf8OnDisk = (path: string): boolean => !existsSync(path) || isUtf8(readFileSync(path));
