"""With new values, any text is reason enough to predict. The phrases themselves are ranked in the second stage."""

from dataclasses import dataclass

import numpy as np

from ....core.compiled import Mask
from ..blocks import Block
from ..scopes import Context
from .source import TextSource


@dataclass(frozen=True)
class OwnPhrases(TextSource):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return context.task.new_values

    def covers(self, block: Block) -> Mask:
        return np.diff(block.word_weights.indptr) > 0
