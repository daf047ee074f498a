"""Telling whether bytes that are not UTF-8 are Western European text.

Detectors such as charset-normalizer take short French or German files for Central European ones. So only
one code page is ever assumed, and only if the words that it gives could be Western.
"""

import re
from collections.abc import Iterable

WESTERN = "cp1252"
ALPHABETS = [
    set(letters)
    for letters in (
        "àâæçéèêëîïôœùûü",  # French
        "äöüßé",  # German
        "áéíñóúüïçàèò",  # Spanish, Catalan, Italian, Dutch
        "àèéìíòóù",  # Italian
        "áâãàçéêíóôõúü",  # Portuguese
        "åäöæøéü",  # Nordic
        "šžáéíóúäö",  # Names from Central Europe, in the letters that its code page shares.
    )
]
DOUBTFUL_SHARE = 0.1  # A long Western file may still name a few people from elsewhere.
_WORD = re.compile(r"[^\x00-\x40\[-`{-\x7f\xa0]*+")
_SYMBOLS = "\u2018\u2019\u201a\u201c\u201d\u201e«»…•°µ±²³×÷©®™§·¼½¾€£¥¿¡ºª"
_JOINERS = "[\u2019\u00b4\u2013\u2014\u00b7\u00ad×…]"
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xd1][\x80-\xbf]|[\xe1-\xe9][\x80-\xbf]{2}")


def first_doubtful_line(lines: Iterable[str]) -> tuple[int, str] | None:
    """Return the line and the word that cast doubt on reading these lines as Western text, if there is doubt."""
    first = None
    words = doubtful = 0
    for number, line in enumerate(lines, 1):
        for word in () if line.isascii() else _WORD.findall(line):
            if not word.isascii():
                words += 1
                if not _could_be_western(word):
                    doubtful += 1
                    first = first or (number, word)
    return first if doubtful > DOUBTFUL_SHARE * words else None


def _could_be_western(word: str) -> bool:
    """
    >>> [_could_be_western(word) for word in ("Théorie", "l\u2019été", "Dvoøák", "£ódŸ", "Ãðàô", "cafÃ©")]
    [True, True, False, False, False, False]
    """
    if _UTF8_SEQUENCE.search(word.encode(WESTERN)):
        return False
    for part in re.split(_JOINERS, word):
        part = part.strip(_SYMBOLS)
        accented = {letter for letter in part.lower() if not letter.isascii()}
        if re.search(r"[^\0-\x7f]{3}|[a-z][À-ÞŠŽ]", part) or not any(accented <= alphabet for alphabet in ALPHABETS):
            return False
    return True
