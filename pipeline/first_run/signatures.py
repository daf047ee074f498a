"""The kernels of a job on keywords, in the order in which it needs them, each with the types of its arguments.

A job never relies on this list: what is missing or outdated here is compiled when it is needed.
"""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.np.numpy_support import as_dtype

KEYWORD_KERNELS = Path(__file__).with_name("keyword_kernels.jsonl")


def described(kernel: Any, signature: tuple[Any, ...]) -> str:
    return json.dumps([_name_of(kernel.py_func), *map(_described_type, signature)])


def kernel_of(description: str) -> tuple[Any, tuple[Any, ...]]:
    name, *arguments = json.loads(description)
    return _named(name), tuple(map(_type_of, arguments))


def _described_type(kind: Any) -> Any:
    if isinstance(kind, types.BaseNamedTuple):
        return {"tuple": _name_of(kind.instance_class), "of": list(map(_described_type, kind))}
    if isinstance(kind, types.Array):
        return [_described_type(kind.dtype), kind.ndim, kind.layout, not kind.mutable]
    dtype = as_dtype(kind)
    return {"record": dtype.descr} if dtype.names else dtype.name


def _type_of(description: Any) -> Any:
    match description:
        case {"tuple": name, "of": members}:
            return types.BaseTuple.from_types(list(map(_type_of, members)), _named(name))
        case {"record": columns}:
            return from_dtype(np.dtype(list(map(tuple, columns))))
        case [dtype, dimensions, layout, readonly]:
            return types.Array(_type_of(dtype), dimensions, layout, readonly=readonly)
    return from_dtype(np.dtype(description))


def _name_of(thing: Any) -> str:
    return f"{thing.__module__}:{thing.__name__}"


def _named(name: str) -> Any:
    module, _, attribute = name.partition(":")
    return getattr(import_module(module), attribute)
