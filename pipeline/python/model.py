"""Fitting once, and suggesting keywords for papers that are in no graph."""

import os
from pathlib import Path
from typing import Any, Unpack

from ...formats.output import check_destination
from ..model import suggest as suggesting
from ..model.files import load_model, save_model
from ..model.kept import KeptModel, fit_model
from ..solve.accuracy import Accuracy
from .arguments import Arguments, documents, names_arguments
from .sources import read


class Model:
    """What `fit` has learnt. It holds the keywords and the words of the texts, but not the texts themselves."""

    def __init__(self, kept: KeptModel) -> None:
        self._kept = kept

    @property
    def accuracy(self) -> Accuracy | None:
        """Measured on held-out nodes, which had their links too. None if nothing could be tested."""
        return self._kept.accuracy

    @names_arguments
    def suggest(self, title: str, abstract: str | None = None) -> list[suggesting.Suggestion]:
        """Return the values for one paper, the likeliest first. Raises InputError.

        Args:
            title: The paper's title.
            abstract: Its abstract, if it has one.
        """
        return suggesting.suggest(self._kept, title, abstract)

    @names_arguments
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one file, which only its owner can read. It holds no pickle.

        Args:
            path: Where to write it.
        """
        check_destination(destination := Path(path).expanduser())
        save_model(destination, self._kept)

    @staticmethod
    @names_arguments
    def load(path: str | os.PathLike[str]) -> "Model":
        """Read a model. Raises InputError.

        Args:
            path: What `save` or `solve --save-model` wrote, or the model of a job.
        """
        return Model(load_model(Path(path).expanduser()))


@names_arguments
@documents(Arguments)
def fit(graph: Any, property: str = "attribute", **options: Unpack[Arguments]) -> Model:
    """Learn from the nodes that have values, and from their texts.

    Args:
        graph: As for `solve`. Unless it is an export, name its `text`.
        property: The property or column to fill in. For exports, the default is their keywords.
    """
    return Model(fit_model(*read(graph, {**options, "property": property})))
