// `--stdin-filename`: an editor replaces its buffer with whatever this prints, so the code always comes back.
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  DEFAULT_LANGUAGE,
  isSourceFile,
  languageNames,
  languageOf,
  loadLanguagesOf,
} from '../../languages';
import { UsageError } from '../../model/errors';
import { describeFinding, formatLocation } from '../../model/findings';
import { EXIT, printReport } from '../../report/print';
import { formatFailure } from '../../report/report';
import { failureOf } from '../../run/convert-file';
import { LiveProject } from '../../run/live';
import { realPathOf } from '../../system/disk';
import { decode, encode } from '../../system/encoding';
import { displayPath, printable } from '../../system/terminal';
import type { Invocation } from './arguments';

/** Vim pastes stderr into the buffer too. As a comment, it breaks nothing there. */
const remark = (name: string, text: string): boolean =>
  process.stderr.write(
    `${(languageOf(name) ?? DEFAULT_LANGUAGE).commentPrefix} nose2assert: ${printable(text)}\n`,
  );

const print = (bytes: Buffer): Promise<unknown> =>
  new Promise((done) => process.stdout.write(bytes, done));

export async function echoInput(): Promise<void> {
  if (!process.stdin.isTTY) await print(await buffer(process.stdin));
}

export async function runFilter(
  name: string,
  { paths, flags, configPath, lines }: Invocation,
): Promise<number> {
  const input = await buffer(process.stdin);
  const [first, last] = lines ?? [1, Infinity];
  try {
    if (paths.some((path) => path !== '-')) throw new UsageError('--stdin-filename takes no paths');
    if (!isSourceFile(name))
      throw new UsageError(`the name needs a ${languageNames('or')} extension`);
    await loadLanguagesOf([name]);
    const { text, encoding } = decode(name, input);
    const plan = new LiveProject({
      flags,
      configPath,
      namedFiles: [realPathOf(resolve(name))],
    }).plan(text, name);
    const chosen = plan.findings.filter(({ line }) => line >= first && line <= last);
    if (flags.check) {
      const outcome = { path: resolve(name), realPath: resolve(name), findings: chosen, notes: [] };
      return printReport(
        { mode: 'check', outcomes: [outcome], skipped: [], verbose: false },
        flags.format ?? 'text',
      );
    }
    await print(encode(name, plan.convert(chosen).code, encoding));
    for (const finding of chosen) {
      if (finding.status === 'left')
        remark(
          name,
          `${formatLocation({ ...finding, file: name })}: ${describeFinding(finding, displayPath)}`,
        );
    }
    return EXIT.done;
  } catch (error) {
    if (!flags.check) await print(input);
    remark(name, formatFailure({ file: name, item: failureOf(error) }));
    return EXIT.trouble;
  }
}
