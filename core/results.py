"""The names of the results that a run stores beside a property."""

from .errors import InputError

RESULTS = "predicted", "confidence", "confirmed", "predicted_new", "happiness", "happy", "filled", "job"
SUFFIXES = [f"_{result}" for result in RESULTS]


def result_names(prefix: str) -> list[str]:
    return [prefix + suffix for suffix in SUFFIXES]


def leaking_feature(name: str, flag: str = "--features") -> InputError:
    return InputError(
        f"{name!r} is the property to fill in, or a result of happygraph's, and would give the answer away. "
        f"Leave it out of {flag}."
    )
