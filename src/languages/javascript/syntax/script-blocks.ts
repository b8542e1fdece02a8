// The scripts inside a page or a single-file component.
import type * as Parse5 from 'parse5';
import type { Range } from '../../../model/places';

export const PAGE_EXTENSION = /\.html?$/i;
export const CONTAINER_EXTENSION = /\.(?:html?|vue|svelte)$/i;

/** The range is the text between the tags. */
export interface ScriptBlock extends Range {
  isModule: boolean;
  /** The extension that a file with this code would have. */
  extension: '.js' | '.ts' | '.tsx';
  /** With this, the element's own text is not run. */
  src?: string;
  /** A component's `<script setup>`, `<script module>` and the like are told apart by these. */
  attributes: ReadonlyMap<string, string>;
}

type Element = Parse5.DefaultTreeAdapterMap['element'];
type Node = Parse5.DefaultTreeAdapterMap['node'];

// eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs meet no page
const loadParse5 = (): typeof Parse5 => require('parse5');

const CLASSIC_TYPE = /^(?:(?:text|application)\/(?:x-)?(?:java|ecma|j|live)script[\d.]*)?$/;

function elementsOf(text: string): Element[] {
  const elements: Element[] = [];
  const pending: Node[] = [loadParse5().parse(text, { sourceCodeLocationInfo: true })];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ('tagName' in node && node.sourceCodeLocation) elements.push(node);
    const holder = 'content' in node ? node.content : node;
    if ('childNodes' in holder) for (const child of holder.childNodes) pending.push(child);
  }
  return elements.sort(
    (a, b) => a.sourceCodeLocation!.startOffset - b.sourceCodeLocation!.startOffset,
  );
}

function pageBlocks(text: string): ScriptBlock[] {
  return elementsOf(text).flatMap(({ tagName, attrs, sourceCodeLocation }) => {
    const { startTag, endTag } = sourceCodeLocation!;
    if (tagName !== 'script' || !startTag || !endTag) return [];
    const attributes = new Map(attrs.map(({ name, value }) => [name, value]));
    const type = attributes.get('type')?.trim().toLowerCase() ?? '';
    if (type !== 'module' && !CLASSIC_TYPE.test(type)) return [];
    return {
      start: startTag.endOffset,
      end: endTag.startOffset,
      isModule: type === 'module',
      extension: '.js',
      src: attributes.get('src'),
      attributes,
    };
  });
}

/** The values of attributes such as `onload`, which are code too. */
export function eventHandlersOf(text: string): Range[] {
  if (!/\son[a-z]+\s*=/i.test(text)) return [];
  return elementsOf(text).flatMap(({ sourceCodeLocation }) =>
    Object.entries(sourceCodeLocation!.attrs ?? {}).flatMap(
      ([name, { startOffset, endOffset }]) => {
        const [opening, quote = ''] =
          /^[^=]+=\s*(["']?)/.exec(text.slice(startOffset, endOffset)) ?? [];
        return name.startsWith('on') && opening
          ? { start: startOffset + opening.length, end: endOffset - quote.length }
          : [];
      },
    ),
  );
}

// A component is not HTML: any tag may close itself, which an HTML parser would take as an opening.
const COMPONENT_TAG =
  /<!--[^]*?-->|<(\/?)(script|style|template|svelte:head)(?=[\s/>])((?:"[^"]*"|'[^']*'|[^"'>])*)>/g;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

function componentBlocks(text: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  const tags = new RegExp(COMPONENT_TAG);
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const [, closes, name, rest = ''] = tag;
    if (!name || rest.endsWith('/')) continue;
    if (name !== 'script' && name !== 'style') {
      depth = Math.max(0, depth + (closes ? -1 : 1));
      continue;
    }
    const [start, end] = [tags.lastIndex, text.indexOf(`</${name}`, tags.lastIndex)];
    if (closes || end < 0) continue;
    tags.lastIndex = end;
    const attributes = new Map(
      [...rest.matchAll(ATTRIBUTE)].map(([, key, ...values]) => [key!, values.find(Boolean) ?? '']),
    );
    const lang = attributes.get('lang') ?? 'js';
    if (name === 'style' || depth || !/^([jt]sx?|typescript|javascript)$/.test(lang)) continue;
    const extension = lang === 'tsx' ? '.tsx' : lang.startsWith('t') ? '.ts' : '.js';
    blocks.push({ start, end, isModule: true, extension, src: attributes.get('src'), attributes });
  }
  return blocks;
}

// Planning, verifying and resolving each ask about the same text in turn.
let last: { text: string; isPage: boolean; blocks: ScriptBlock[] } | undefined;

/** Every script element that holds or loads JavaScript, in order. */
export function scriptBlocksOf(path: string, text: string): ScriptBlock[] {
  if (!/<script/i.test(text)) return [];
  const isPage = PAGE_EXTENSION.test(path);
  if (last?.text !== text || last.isPage !== isPage)
    last = { text, isPage, blocks: isPage ? pageBlocks(text) : componentBlocks(text) };
  return last.blocks;
}

/** Inline blocks that share a scope: a component's, a page's classic scripts, or one module of a page. */
export function scopeUnitsOf(path: string, text: string): ScriptBlock[][] {
  const inline = scriptBlocksOf(path, text).filter(
    ({ src, start, end }) => src === undefined && /\S/.test(text.slice(start, end)),
  );
  const own = PAGE_EXTENSION.test(path) ? inline.filter(({ isModule }) => isModule) : [];
  const shared = inline.filter((block) => !own.includes(block));
  return [shared, ...own.map((block) => [block])].filter((unit) => unit.length);
}
