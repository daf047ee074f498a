"""The forms of each keyword that a run joined, as a thesaurus for other tools."""

from collections import defaultdict
from itertools import chain

from ...core.graph.dataset import Dataset
from ...core.text.forms import fold_spelling
from ...core.text.markup import plain_text


def joined_forms(dataset: Dataset) -> list[list[str]]:
    """Return each keyword that has other forms, and then those, the commonest keyword first.

    VOSviewer and bibliometrix ignore case, so a form that is two keywords by its case alone is left out.
    """
    if dataset.names is None:
        return []
    codes_of = defaultdict(set)
    for name, code in zip(dataset.names.texts, dataset.names.codes.tolist(), strict=True):
        codes_of[fold_spelling(name)].add(code)
    forms: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for spelling in sorted(set(chain.from_iterable(filter(None, dataset.raw_values.tolist())))):
        if len(codes := codes_of[fold_spelling(plain_text(spelling))]) == 1:
            [code] = codes
            if fold_spelling(spelling) != fold_spelling(dataset.values[code]):
                forms[code].setdefault(fold_spelling(spelling), spelling)
    commonest = dataset.known.commonest(len(dataset.values)).tolist()
    return [[dataset.values[code], *forms[code].values()] for code in commonest if code in forms]
