"""With new values, any text is reason enough to predict. The phrases themselves are ranked in the second stage."""

import numpy as np

from ....core.compiled import Mask
from ..scopes import Block, Context
from .text_source import TextSource, word_weights


class OwnPhrases(TextSource):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return context.task.new_values

    def covers(self, block: Block) -> Mask:
        return np.diff(block.once(word_weights).indptr) > 0
