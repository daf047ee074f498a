"""With new values, any text is reason enough to predict. The phrases themselves are ranked in the second stage."""

import numpy as np

from ....core.compiled import Mask
from ..scopes import Context
from .text_source import TextSource, corpus_of


class OwnPhrases(TextSource):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return context.task.new_values

    def covers(self) -> Mask:
        return np.diff(corpus_of(self.fold.context).words.indptr) > 0
