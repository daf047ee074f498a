"""Amounts of memory as people write them."""

import re


def parse_size(text: str) -> float | None:
    """Return the bytes in a text such as `500MB` or `1.5g`, or None if it is not one.

    >>> parse_size("500MB"), parse_size("2 GiB"), parse_size("500")
    (500000000.0, 2147483648.0, None)
    """
    if not (match := re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?([kmgt])(i?)b?", text.strip().lower())):
        return None
    return float(match[1]) * (1024.0 if match[3] else 1000.0) ** ("kmgt".index(match[2]) + 1) or None
