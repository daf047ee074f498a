"""Removing the HTML, JATS and simple LaTeX that databases leave in titles and abstracts."""

import html
import re

_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,30});")
_ATTRIBUTES = r"""(?:\s+[\w:.-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+))*\s*/?>"""
_WITHIN_WORD = re.compile(
    rf"</?(?:jats:)?(?:su[bp]|inf|[ibua]|em|strong|italic|bold|scp?|span|mml:\w+|m[ino]|mrow|msu[bp]){_ATTRIBUTES}",
    re.IGNORECASE,
)
_BETWEEN_WORDS = re.compile(
    rf"</?(?:\w+:[\w-]+|p|br|div|h\d|[uo]l|li|title|sec|math|tex|[\w-]*formula|tex-math|abstract\w*|copyright\w+){_ATTRIBUTES}",
    re.IGNORECASE,
)
_MAY_BE_DOTTED = re.compile(r"\.[A-Z]\b")  # Far quicker to look for.
_DOTTED = re.compile(r"\b[A-Z](?:\.[A-Z]\b)+\.?")
_LATEX_SCRIPT = re.compile(r"\$[_^]\{?([\w+-]+)\}?\$")


def plain_text(text: str) -> str:
    """Return the text on one line, without markup.

    >>> plain_text("CO<sub>2</sub>, H$_2$O and <i>R&amp;D</i><br/>if a < b > c")
    'CO2, H2O and R&D if a < b > c'
    """
    return " ".join(without_dots(without_markup(text)).split())


def without_markup(text: str) -> str:
    if "&" in text:
        for _ in range(2):  # Escaping twice is common.
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text:
        text = _BETWEEN_WORDS.sub(" ", _WITHIN_WORD.sub("", text))
    if "$" in text:
        text = _LATEX_SCRIPT.sub(r"\1", text)
    return text


def without_dots(text: str) -> str:
    """Write "U.K." as "UK", since no keyword is matched across a full stop."""
    return _DOTTED.sub(lambda found: found[0].replace(".", ""), text) if _MAY_BE_DOTTED.search(text) else text
