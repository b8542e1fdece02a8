// Functions that are added to a file where no expression keeps a verdict. They run on Python 2.7 and 3.

export interface AddedFunction {
  /** Indented by four spaces. Its name stands only in the first line. */
  text: string;
  modules?: readonly string[];
}

const typedEqual = (name: string, type: string, verdict: string): AddedFunction => ({
  text: `def ${name}(first, second):
    if not (isinstance(first, ${type}) and isinstance(second, ${type})):
        return False
    return ${verdict}`,
});

export const FUNCTIONS: Readonly<Record<string, AddedFunction>> = {
  almost_equal: {
    text: `def almost_equal(first, second, places=None, delta=None):
    if first == second:
        return True
    if delta is not None:
        return abs(first - second) <= delta
    return round(abs(first - second), 7 if places is None else places) == 0`,
  },
  clearly_differ: {
    text: `def clearly_differ(first, second, places=None, delta=None):
    difference = abs(first - second)
    if first == second:
        return False
    if delta is not None:
        return difference > delta
    return round(difference, 7 if places is None else places) != 0`,
  },
  lists_equal: typedEqual('lists_equal', 'list', 'first == second'),
  tuples_equal: typedEqual('tuples_equal', 'tuple', 'first == second'),
  dicts_equal: typedEqual('dicts_equal', 'dict', 'not first != second'),
  strings_equal: {
    text: `def strings_equal(first, second):
    text = (str, type(u""))
    if not (isinstance(first, text) and isinstance(second, text)):
        return False
    return not first != second`,
  },
  sets_equal: {
    text: `def sets_equal(first, second):
    try:
        missing, extra = first.difference(second), second.difference(first)
    except (AttributeError, TypeError):
        return False
    return not (missing or extra)`,
  },
  sequences_equal: {
    text: `def sequences_equal(first, second):
    try:
        size, other_size = len(first), len(second)
        if first == second:
            return True
        if size != other_size or type(first) is type(second):
            return False
        return not any(first[i] != second[i] for i in range(size))
    except (TypeError, IndexError):
        return False`,
  },
  same_elements: {
    modules: ['collections'],
    text: `def same_elements(first, second):
    first, second = list(first), list(second)
    try:
        return collections.Counter(first) == collections.Counter(second)
    except TypeError:  # an element cannot be hashed
        while first:
            item = first[0]
            count = len([x for x in first if x == item])
            if count != len([x for x in second if x == item]):
                return False
            first = [x for x in first[1:] if not x == item]
            second = [x for x in second if not x == item]
        return not second`,
  },
  is_subdict: {
    text: `def is_subdict(subset, dictionary):
    return not any(
        key not in dictionary or value != dictionary[key]
        for key, value in subset.items()
    )`,
  },
  matches_regex: {
    modules: ['re'],
    text: `def matches_regex(text, regex):
    return regex and re.search(regex, text)`,
  },
};
