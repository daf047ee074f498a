"""Written references: splitting a list of them, and the folded forms in which names and titles are compared."""

import re
import string
import unicodedata

# Old DOIs hold semicolons, always followed by a check part such as "2-X".
_BETWEEN_REFERENCES = re.compile(r";\s(?!2-[\w#](?![\w-]))")
_LONE_AUTHOR = re.compile(r"[^\d,;()]{1,50}(?:, ?[^\d,;()]{1,30})?")
_ACCENTS = re.compile("[\u0300-\u036f]")
_MARKUP = re.compile(r"</?(?:i|b|em|sub|sup|inf|scp)>|&\w+;", re.IGNORECASE)
_OTHER_LETTERS = str.maketrans({"ø": "o", "ł": "l", "\u0131": "i", "đ": "d", "æ": "ae", "œ": "oe"})
_OTHER_PUNCTUATION = re.compile("[\u00a0-\u00bf\u2000-\u206f\u2212]")
_SUFFIXES = {"jr", "sr", "ii", "iii"}
BOUNDARIES = b",.;?!()["  # A title in a reference starts and ends at one of these.
_TO_COMMAS = bytes.maketrans(BOUNDARIES, b"," * len(BOUNDARIES))
_IGNORED = bytes(set((string.punctuation + " \t").encode()) - set(BOUNDARIES))
SURNAME_LETTERS = 3


def split_terse_references(text: str) -> list[str]:
    """Split those of Web of Science, which name one author each."""
    return _BETWEEN_REFERENCES.split(text)


def split_references(text: str) -> list[str]:
    """Split at semicolons, but not at those that newer Scopus exports put between the authors of one reference.

    >>> split_references("Ash A.; Elm E., Trees, (2020); Oak O., Acorns, (1999)")
    ['Ash A., Elm E., Trees, (2020)', 'Oak O., Acorns, (1999)']
    """
    references = []
    authors = ""
    for part in _BETWEEN_REFERENCES.split(text):
        if len(part) < 80 and _LONE_AUTHOR.fullmatch(part) and not part.isupper():
            authors += f"{part}, "
        else:
            references.append(authors + part)
            authors = ""
    return [*references, authors.removesuffix(", ")] if authors else references


def without_markup(text: str) -> str:
    return _MARKUP.sub("", text) if "<" in text or "&" in text else text


def fold(text: str) -> str:
    """Drop case, accents and markup."""
    text = without_markup(text).casefold()
    if text.isascii():
        return text
    text = _OTHER_PUNCTUATION.sub(" ", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return text if text.isascii() else text.translate(_OTHER_LETTERS)


def segments(text: str) -> list[bytes]:
    """Return the folded stretches between punctuation, without their spaces."""
    return fold(text).encode().translate(_TO_COMMAS, _IGNORED).split(b",")


def title_key(title: str) -> bytes:
    """Scopus adds the original of a translated title in brackets, which references leave out."""
    translated = re.fullmatch(r"(.{20,}?);? \[.{20,}\]", title) if title.endswith("]") else None
    return b"".join(segments(translated[1] if translated else title))


def surname_key(author: str) -> str:
    """Return the last letters of the surname, which all ways of writing a name have in common.

    >>> {surname_key(name) for name in ("van der Maas, H.", "vanderMaas HLJ", "Han van der Maas", "VANDERMAAS H.-J.")}
    {'aas'}
    """
    name, comma, _ = author.partition(",")
    words = [word for word in name.split() if word.lower().strip(".") not in _SUFFIXES]
    if len(words) > 1 and not comma and words[-1].isupper() and len(re.sub(r"\W", "", words[-1])) <= 4:
        words.pop()
    while len(words) > 1 and (len(words[-1]) == 1 or words[-1].endswith(".")):
        words.pop()
    letters = re.findall(r"[^\W\d_]+", fold(words[-1]).replace("'", "")) if words else []
    return letters[-1][-SURNAME_LETTERS:] if letters else ""
