// In Shift JIS, GBK and Big5, a character's second byte can be that of a backslash. Such a file is read
// a byte at a time, and Python, which decodes it first, sees no escape there.
import type { Edit } from '../../../model/edits';
import type { Note, Plan } from '../../../model/plan';

const CODING = /^(?:[ \t\f]*(?:#.*)?\r?\n)?[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
const CHARACTERS: [coding: RegExp, character: RegExp][] = [
  [/^(s(hift)?[-_]?jis|(cp|ms)?932|ms[-_]?kanji)/i, /[\x81-\x9f\xe0-\xfc]./g],
  [/^(gbk|gb18030|(cp|ms)?9(36|50)|big5|johab)/i, /[\x81-\xfe]./g],
];
/** No byte reads as this, so it can be turned back. */
const STAND_IN = '\ue05c';

const restored = (text: string): string => text.replaceAll(STAND_IN, '\\');

const restoredEdits = (edits: Edit[]): Edit[] =>
  edits.map((edit) => ({ ...edit, text: restored(edit.text) }));

/** Plans for the text without those backslashes, and puts them back into the result. */
export function withDoubleBytes<Notes extends Note>(
  text: string,
  planFor: (text: string) => Plan<Notes>,
): Plan<Notes> {
  const coding = CODING.exec(text)?.[1] ?? '';
  const character = CHARACTERS.find(([name]) => name.test(coding))?.[1];
  // An editor hands over text that it has decoded.
  if (!character || /[\u0100-\uffff]/.test(text)) return planFor(text);
  const plan = planFor(text.replace(character, (pair) => pair.replace('\\', STAND_IN)));
  return {
    findings: plan.findings,
    facts: plan.facts,
    editsFor: (findings) => restoredEdits(plan.editsFor(findings)),
    convert(findings) {
      const result = plan.convert(findings);
      return { ...result, code: restored(result.code), edits: restoredEdits(result.edits) };
    },
  };
}
