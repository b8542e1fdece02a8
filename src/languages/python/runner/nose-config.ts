// The project's [nosetests] section, and the names that nose takes for tests under it.
import { join } from 'node:path';
import type { Disk } from '../../../model/disk';
import { iniSection } from './ini';

const CONFIG_FILES = ['setup.cfg', 'nose.cfg', '.noserc', 'tox.ini'];
const TEST_NAME = /(?:^|[_./-])[Tt]est/;
const IGNORED_FILES = [/^[._]/, /^setup\.py$/];

export class NoseConfig {
  readonly path?: string;
  readonly options = new Map<string, string>();
  /** Options whose patterns are of a syntax that only Python has. */
  readonly unread = new Set<string>();
  private readonly included: RegExp[];
  private readonly excluded: RegExp[];
  private readonly ignoredFiles: RegExp[];

  constructor(disk?: Disk, root = '') {
    for (const name of disk ? CONFIG_FILES : []) {
      const section = iniSection(disk!.readText(join(root, name)) ?? '', 'nosetests');
      if (!section) continue;
      this.path = join(root, name);
      for (const [key, value] of section) this.options.set(key.replaceAll('_', '-'), value);
      break;
    }
    const [match = TEST_NAME] = [...this.patterns('match'), ...this.patterns('testmatch')];
    const ignored = this.patterns('ignore-files');
    this.included = [match, ...this.patterns('include')];
    this.excluded = this.patterns('exclude');
    this.ignoredFiles = ignored.length ? ignored : IGNORED_FILES;
  }

  isOn(option: string): boolean {
    return /^(1|true|yes|on)$/i.test(this.options.get(option) ?? '');
  }

  list(option: string): string[] {
    return (this.options.get(option) ?? '').split(/\s*[,\n]\s*/).filter(Boolean);
  }

  matches(name: string): boolean {
    return this.included.some((pattern) => pattern.test(name)) && !this.excludes(name);
  }

  excludes(name: string): boolean {
    return this.excluded.some((pattern) => pattern.test(name));
  }

  /** For a function, method or class that does not say whether it is a test. */
  wantsName(name: string): boolean {
    return !name.startsWith('_') && this.matches(name);
  }

  get doctestExtensions(): string[] {
    return this.isOn('with-doctest') ? this.list('doctest-extension') : [];
  }

  isDoctestFile(name: string): boolean {
    return this.doctestExtensions.some((one) => name.endsWith(one));
  }

  wantsFile(name: string): boolean {
    if (this.ignoredFiles.some((pattern) => pattern.test(name))) return false;
    return (
      this.isOn('all-modules') || (this.matches(name) && this.matches(name.replace(/\.py$/, '')))
    );
  }

  private patterns(option: string): RegExp[] {
    const source = this.options.get(option);
    if (!source) return [];
    const flags = source.startsWith('(?i)') ? 'i' : '';
    const translated = source
      .replace(/^\(\?i\)/, '')
      .replaceAll('(?P<', '(?<')
      .replace(/\\[AZ]/g, (anchor) => (anchor === '\\A' ? '^' : '$'));
    try {
      const sources = option === 'ignore-files' ? translated.split(/\s*,\s*/) : [translated];
      return sources.map((one) => new RegExp(one, flags));
    } catch {
      this.unread.add(option);
      return [];
    }
  }
}
