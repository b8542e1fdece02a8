// Each fixture's spellings in the order that nose tries them. It runs the first that it finds.

export interface Slot {
  spellings: readonly string[];
  /** What pytest calls it. */
  target: string;
  /** What unittest calls it. */
  unittest: string;
}

/** From templates in which `%` stands for setup or teardown, and `^` for its camel-case form. */
const slots = (templates: string, target: string, unittest: string): Slot[] =>
  ['setUp', 'tearDown'].map((word) => {
    const fill = (text: string): string =>
      text.replaceAll('^', word).replaceAll('%', word.toLowerCase());
    return {
      spellings: fill(templates).split(' '),
      target: fill(target),
      unittest: fill(unittest),
    };
  });

const OF_MODULE = '%_module %Module ^Module % ^';

export const METHOD_SLOTS = slots('% ^', '%_method', '^');
export const CLASS_SLOTS = slots('%_class %_all %Class %All ^Class ^All', '%_class', '^Class');
export const MODULE_SLOTS = slots(OF_MODULE, '%_module', '^Module');
export const PACKAGE_SLOTS = slots(
  `%_package %Package ^Package ${OF_MODULE}`,
  '%_module',
  '^Module',
);

export const noseOnlyNames = ({ spellings, target }: Slot): string[] =>
  spellings.filter((name) => name !== target);

const ALL = new Set(
  [...METHOD_SLOTS, ...CLASS_SLOTS, ...PACKAGE_SLOTS].flatMap((slot) => [
    ...slot.spellings,
    slot.target,
  ]),
);

export const isFixtureName = (name: string): boolean => ALL.has(name);
