import { explain } from '../runtime/explain';
import { shorten, show } from '../runtime/show';
import type { Site } from './site';

const MAX_LABEL = 48;
const MAX_ROWS = 30;
const MAX_SOURCE = 600;

function valueRows({ source, shown }: Site, values: unknown[]): string[] {
  // A gap in `values` is a sub-expression that was never evaluated.
  const rows = shown
    .filter(([slot]) => slot in values)
    .map(
      ([slot, start, end]) =>
        [
          shorten(source.slice(start, end).replace(/\s*\n\s*/g, ' '), MAX_LABEL),
          show(values[slot]),
        ] as const,
    )
    .filter(
      ([label, value], index, all) =>
        all.findIndex((row) => row[0] === label && row[1] === value) === index,
    );
  const kept = rows.slice(-MAX_ROWS);
  const width = Math.max(0, ...kept.map(([label]) => label.length));
  const omitted = rows.length > kept.length ? [`  … ${rows.length - kept.length} more`] : [];
  return [...omitted, ...kept.map(([label, value]) => `  ${label.padEnd(width)}  →  ${value}`)];
}

function explanation({ predicate }: Site, values: unknown[]): string | undefined {
  if (!predicate) return undefined;
  try {
    const holder = values[predicate.callee] as Record<string, unknown>;
    const callee = (predicate.method === undefined ? holder : holder[predicate.method]) as Record<
      symbol,
      unknown
    >;
    const report = callee[explain];
    if (typeof report !== 'function') return undefined;
    const args = predicate.args.flatMap((slot, index) =>
      predicate.spreads.includes(index) ? [...(values[slot] as unknown[])] : [values[slot]],
    );
    const text: unknown = report.apply(callee, args);
    return typeof text === 'string' ? text : undefined;
  } catch {
    // A broken explanation must not replace the failure that it was to explain.
    return undefined;
  }
}

export function reportFor(site: Site, values: unknown[], message: unknown): string {
  const note =
    message === undefined || message === null
      ? undefined
      : typeof message === 'string'
        ? message
        : show(message);
  return [
    note,
    shorten(site.source, MAX_SOURCE),
    valueRows(site, values).join('\n'),
    explanation(site, values),
  ]
    .filter(Boolean)
    .join('\n\n');
}
