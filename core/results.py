"""The names of the results that a run stores beside a property, and of the decisions that a person does."""

from .errors import InputError
from .flags import flag

RESULTS = "predicted", "confidence", "confirmed", "predicted_new", "predicted_at", "happiness", "happy", "filled", "job"
DECISION_LISTS = "accepted", "rejected"
SUFFIXES = [f"_{name}" for name in (*RESULTS, *DECISION_LISTS)]


def result_names(prefix: str) -> list[str]:
    return [f"{prefix}_{result}" for result in RESULTS]


def leaking_feature(name: str, option: str = "features") -> InputError:
    return InputError(
        f"{name!r} is the property to fill in, or a result of happygraph's, and would give the answer away. "
        f"Leave it out of {flag(option)}."
    )
