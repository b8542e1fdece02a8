import { readFileSync } from 'node:fs';

/** The package refers to itself by name, which works from the source and from the build. */
export function packageVersion(): string {
  return (
    JSON.parse(readFileSync(require.resolve('nose2assert/package.json'), 'utf8')) as {
      version: string;
    }
  ).version;
}
