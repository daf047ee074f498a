"""Where a paper's texts name its keywords."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...solvers.text.mentions import places_of

Stretch = tuple[str, list[str]]  # Some text, and the values that it is a part of the name of.


class Mentions:
    def __init__(self, texts: Sequence[str], names: Mapping[str, list[str]], language: str) -> None:
        self.texts = texts
        self.spans = [{value: list(places_of(text, own, language)) for value, own in names.items()} for text in texts]

    def marked(self) -> list[list[Stretch]]:
        """Cut each text at the ends of all its mentions, which may overlap."""
        marked = []
        for text, spans in zip(self.texts, self.spans, strict=True):
            cuts = sorted({0, len(text), *(end for own in spans.values() for span in own for end in span)})
            marked.append(
                [
                    (
                        text[start:stop],
                        [value for value, own in spans.items() if any(first <= start < last for first, last in own)],
                    )
                    for start, stop in pairwise(cuts)
                ]
            )
        return marked

    def has(self, value: str) -> bool:
        return any(spans[value] for spans in self.spans)

    def in_words(self, value: str) -> list[str]:
        if not self.texts:
            return []
        in_title, *elsewhere = (len(spans[value]) for spans in self.spans)
        times = {0: "", 1: "once", 2: "twice"}.get(sum(elsewhere), f"{sum(elsewhere)} times")
        places = ["in the title"] * bool(in_title) + [f"{times} in the abstract"] * bool(times)
        return [" and ".join(places) or "not named in the text"]
