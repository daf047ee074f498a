"""Where a job's model lies between runs, and whether it still fits the job."""

import hashlib
import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from ...connector.database import Database
from ...connector.records import database_id
from ...core.durations import parse_duration
from ...core.errors import InputError
from ...core.flags import flag
from ...formats.archive import ArchiveFormat, OtherFormatError
from ...solvers.predict.revision import PREDICTOR_REVISION
from ..model.files import load_model, save_model
from ..model.kept import KeptModel
from ..options import TERM_FILES, Job
from .ledger import Ledger
from .names import name_of
from .records import has_same_options

LEDGER_FILE = ArchiveFormat("happygraph ledger", 1, [Ledger])
EARLY_SHARE = 0.01  # A daily run that starts a little early would else put a weekly refit off by a day.
STALE_DRAFT_SECONDS = 86_400


class RefitNeeded(Exception):
    """Its text is the reason, to follow "because"."""


class ModelStore:
    """One folder for each job and database, with the model and its ledger."""

    def __init__(self, database: Database, job: Job) -> None:
        self.job = job
        self.database_id = database_id(database)
        root = Path(job.model_folder) if job.model_folder else platformdirs.user_cache_path("happygraph") / "models"
        name = name_of(job)
        self._of_job = f"{re.sub(r'[^A-Za-z0-9]+', '-', name).strip('-')[:40]}-{_digest(name)}"
        self.folder = root / f"{self._of_job}-{_digest(self.database_id)}"
        self.model_path = self.folder / "model.npz"
        self.ledger_path = self.folder / "ledger.npz"

    def blank_ledger(self, run: str, term_files: str) -> Ledger:
        none = np.zeros(0, np.int64)
        return Ledger(
            run, self.database_id, _release(), term_files, 0, 0, 0, taken=none, skipped=none, settled=none, decided=none
        )

    def usable_ledger(self, record: dict[str, Any]) -> Ledger:
        """Raise RefitNeeded unless the model here is the one for the job as it stands."""
        if not (os.path.isfile(self.model_path) and os.path.isfile(self.ledger_path)):  # noqa: PTH113  These never raise.
            if any(other != self.folder for other in self.folder.parent.glob(f"{self._of_job}-*")):
                raise RefitNeeded("the model here is from another database")
            raise RefitNeeded(
                f"the model is missing from {self.folder.parent}" if "model" in record else "there is no model yet"
            )
        ledger: Ledger = _read(LEDGER_FILE.read, self.ledger_path)
        longest = parse_duration(str(self.job.refit_every)) or 0
        for is_unfit, reason in (
            (ledger.database != self.database_id, "the model is from another database"),
            (ledger.release != _release(), f"the model is from another release, {ledger.release}"),
            ("model" not in record, "a whole sync has run or begun since the model was fitted"),
            (record.get("model") != ledger.refit, "another machine has refitted since, or uses another model folder"),
            (not has_same_options(record, self.job, record.get("terminology")), "the job's options have changed"),
            (
                ledger.term_files != digest_term_files(self.job),
                "the thesaurus, the vocabulary or the excluded values have changed",
            ),
            (
                (record.get("model_age") or 0) >= (1 - EARLY_SHARE) * longest,
                f"the model is older than {self.job.refit_every}",
            ),
        ):
            if is_unfit:
                raise RefitNeeded(reason)
        return ledger

    def model_of_run(self, run: str) -> KeptModel:
        """Raise RefitNeeded unless the model here is that run's, and is still of use."""
        ledger: Ledger = _read(LEDGER_FILE.read, self.ledger_path)
        if (ledger.refit, ledger.release, ledger.term_files) != (run, _release(), digest_term_files(self.job)):
            raise RefitNeeded("its model is gone or no longer fits")
        return self.usable_model()

    def usable_model(self) -> KeptModel:
        kept: KeptModel = _read(load_model, self.model_path)
        return kept

    def save(self, ledger: Ledger, kept: KeptModel | None) -> str | None:
        """Return a warning if that fails. It only costs the next run time."""
        try:
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            if kept:
                self.ledger_path.unlink(missing_ok=True)  # It must never vouch for another model.
                self._remove_stale_drafts()
                save_model(self.model_path, kept)
            LEDGER_FILE.write(self.ledger_path, ledger)
        except InputError as error:
            return f"The model was not kept, so the next run will refit. {error}"
        except OSError as error:
            return (
                f"The model was not kept, so the next run will refit. Cannot write {self.folder}: {error.strerror}. "
                f"Choose another {flag('model_folder')}."
            )
        return None

    def remove(self) -> None:
        with suppress(OSError):
            for path in self.ledger_path, self.model_path, *self.folder.glob(".*.part"):
                path.unlink(missing_ok=True)
            self.folder.rmdir()

    def _remove_stale_drafts(self) -> None:
        for draft in self.folder.glob(".*.part"):
            if time.time() - draft.stat().st_mtime > STALE_DRAFT_SECONDS:
                draft.unlink()


def digest_term_files(job: Job) -> str:
    """Go by their bytes, since reading a large vocabulary takes longer than a quick sync."""
    digests = []
    for path in filter(None, (getattr(job, name) for name in TERM_FILES)):
        with suppress(OSError), Path(path).open("rb") as file:  # The refit says what is wrong with it.
            digests.append(hashlib.file_digest(file, "sha256").hexdigest())
    return _digest(repr(digests))


def _read(read: Callable[[Path], Any], path: Path) -> Any:
    try:
        return read(path)
    except OtherFormatError:
        raise RefitNeeded("the model is from another release") from None
    except InputError:
        raise RefitNeeded(f"the model is damaged: {path} cannot be read") from None


def _release() -> str:
    return f"{metadata.version('happygraph')} with predictor {PREDICTOR_REVISION}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
