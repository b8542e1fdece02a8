/** One section of an INI file, with continued lines joined by line breaks. Nothing if it is missing. */
export function iniSection(text: string, name: string): Map<string, string> | undefined {
  let section: Map<string, string> | undefined;
  let isInside = false;
  let key: string | undefined;
  for (const line of text.replace(/^\ufeff/, '').split(/\r\n?|\n/)) {
    if (/^\s*([#;]|$)/.test(line)) continue;
    const heading = /^\[([^\]]+)\]/.exec(line)?.[1];
    if (heading !== undefined) {
      [isInside, key] = [heading.trim() === name, undefined];
      if (isInside) section ??= new Map();
    } else if (isInside && key && /^\s/.test(line)) {
      section!.set(key, `${section!.get(key)}\n${line.trim()}`.trim());
    } else if (isInside) {
      const [, left, right = ''] = /^([^=:]*)(?:[=:](.*))?$/.exec(line)!;
      section!.set((key = left!.trim()), right.trim());
    }
  }
  return section;
}
