"""The written forms of one word: case, accents, number, and British or American spelling."""

import re
import unicodedata

import Stemmer

# These are not the plurals of "new", "good" or "odd".
_NOT_PLURALS = {"news", "goods", "odds", "means", "lens", "series", "species", "arms", "atlas", "canvas", "chaos"}
# Other words in -ics are fields, and without their s are adjectives.
_PLURALS_IN_ICS = re.compile(r"(top|metr|clin|dem|biot|heurist|characterist|fabr|plast|ceram|mosa|lyr|com|crit)ics$")
_FIELDS_IN_ICS = re.compile(r"\w(ometr|econom|onom|om)ics$")
_IRREGULAR = {
    "mice": "mouse",
    "men": "man",
    "women": "woman",
    "children": "child",
    "feet": "foot",
    "teeth": "tooth",
    "geese": "goose",
    "wolves": "wolf",
    "leaves": "leaf",
    "calves": "calf",
    "halves": "half",
    "lenses": "lens",
    "criteria": "criterion",
    "phenomena": "phenomenon",
    "automata": "automaton",
    "spectra": "spectrum",
    "bacteria": "bacterium",
    "fungi": "fungus",
    "nuclei": "nucleus",
    "stimuli": "stimulus",
    "loci": "locus",
    "larvae": "larva",
    "algae": "alga",
    "corpora": "corpus",
    "genera": "genus",
    "taxa": "taxon",
    "gases": "gas",
    "matrices": "matrix",
    "indices": "index",
    "vertices": "vertex",
    "vortices": "vortex",
    "crises": "crisis",
}
_SPELLINGS = [
    (re.compile(pattern), american)
    for pattern, american in (
        (r"(?<=\w{3})is(?=(ation|ational|ed|er|ing|e)$)", "iz"),
        (r"(?<=\w{3})our(?=(al|ed|ing|hood)?$)", "or"),
        (r"(?<=\w\w[bt])re$", "er"),
        (r"(?<=\w\w\we)ll(?=(ed|er|ing)$)", "l"),
    )
]
_FINAL_E = re.compile(r"(?<=\w\wu)se$|(?<=\w[xz])e$|(?<=[cs]h)e$|(?<=\w{3}o)e$")
_FINAL_IE = re.compile(r"(?<=\w\w)ie$")
_BY_SCRIPT = {"CYRILLIC": "russian", "GREEK": "greek", "ARABIC": "arabic"}
# Korean joins particles to a noun. Many nouns end in such a syllable too, and lose it alike wherever they stand.
_PARTICLES = re.compile("(?:(?<=..)(?:에서|에게|으로|부터|까지|처럼|보다|[이가의에로와과도만])|(?<=.)[은는을를])+$")
_LATIN_ACCENTS = re.compile("(?<=[a-z])[\u0300-\u036f]+")


def fold_spelling(text: str) -> str:
    """Return what is left of a text without its case, spacing and Unicode form."""
    if text.isascii():
        return " ".join(text.lower().split())
    return " ".join(unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold()).split())


def english_form(word: str) -> str:
    """Return what a lower-case word shares with its plural and its other spelling. It need not be a word itself.

    Snowball's English stemmer is too strong for keywords: it joins "organ" with "organization".

    >>> pairs = ("boxes", "box"), ("queries", "query"), ("colours", "color"), ("plane", "plan"), ("news", "new")
    >>> [english_form(one) == english_form(other) for one, other in pairs]
    [True, True, True, False, False]
    """
    word = singular(word if word.isascii() else _without_accents(word))
    if len(word) > 4 and ("is" in word or "our" in word or "ell" in word or word.endswith("re")):
        for british, american in _SPELLINGS:
            word = british.sub(american, word)
    if not word.endswith(("se", "xe", "ze", "he", "oe", "ie")):
        return word
    # "cache" must meet "caches" as "box" meets "boxes", "virus" "viruses", and "movie" "movies" as "query" "queries".
    return _FINAL_IE.sub("y", _FINAL_E.sub("", word))


def singular(word: str) -> str:
    word = _IRREGULAR.get(word, word)
    if len(word) <= 3 or word[-1] not in "sx" or word in _NOT_PLURALS or word.endswith(("ss", "ias", "sis")):
        return word
    if word.endswith("ics") and (_FIELDS_IN_ICS.search(word) or not _PLURALS_IN_ICS.search(word)):
        return word
    if word.endswith(("yses", "theses", "gnoses")):
        return word[:-2] + "is"
    if word.endswith(("sses", "iases")):
        return word[:-2]
    return word[:-1] if word.endswith(("s", "eaux")) else word


def _without_accents(word: str) -> str:
    return unicodedata.normalize("NFC", _LATIN_ACCENTS.sub("", unicodedata.normalize("NFD", word)))


class Forms:
    """Brings lower-case words to a common form, by Snowball's stemmers for languages other than English."""

    def __init__(self, language: str = "english") -> None:
        self.language = language
        self._in_latin_script = "english" if language in _BY_SCRIPT.values() else language
        # No word comes twice, so a cache would only slow them.
        self._stemmers = {name: Stemmer.Stemmer(name, 0) for name in (language, *_BY_SCRIPT.values())}

    def of(self, word: str) -> str:
        language = self._in_latin_script
        if "\uac00" <= word[-1:] <= "\ud7a3":
            return _PARTICLES.sub("", word, count=1)
        if not word.isascii():
            language = _BY_SCRIPT.get(unicodedata.name(word[0], "").partition(" ")[0], language)
        if language == "english":
            return english_form(word)
        return _without_accents(self._stemmers[language].stemWord(word))

    def roots(self, words: list[str]) -> list[str]:
        """Return stems that also join derived words, such as "visual" and "visualise". They suit comparing texts."""
        return list(self._stemmers[self.language].stemWords(words))
