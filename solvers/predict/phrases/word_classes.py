"""What part a word can play in a phrase, as far as lists and endings tell. Most are for English."""

from functools import cache
from itertools import repeat

import numpy as np

from ....core.compiled import Ints, Mask
from ....core.text.hashing import find_sorted
from ....core.text.stop_words import STOP_WORDS
from ....core.text.tokens import CAPITAL, CAPITALS, LOWER, NUMBER, Vocabulary, bare_word
from .usage import WordUsage

# These go beside the flags of `tokens`.
NEVER_FIRST = 1 << 11
NEVER_LAST = 1 << 12
NEVER_ALONE = 1 << 13
ADJECTIVE = 1 << 14  # By its ending, which some nouns have too.
PROPER = 1 << 15  # Capitalised, and never written in small letters.
BEFORE_NAME = 1 << 16
AFTER_NAME = 1 << 17
FULL_STOP = 1 << 18
YEAR = 1 << 19
LETTER = 1 << 20
AND = 1 << 21
REPLY = 1 << 22
ARTICLE = 1 << 23
GERUND = 1 << 24

_VERBS = """achieve address advance allow analyse analyze apply assess bridge bring compare connect consider contribute
    create decipher demonstrate describe determine develop discover discuss elucidate enable enhance establish evaluate
    examine explain explore find get give go highlight identify illustrate improve include indicate integrate introduce
    investigate involve leverage look make measure move navigate obtain offer overcome perform propose provide put
    reduce remain represent require rethink reveal revisit see shed show suggest take uncover understand unearth unlock
    unpack unravel unveil utilise utilize"""
_ALSO_NOUNS = {"address", "advance", "bridge", "leverage", "making", "measure", "shedding", "understanding"}
_VAGUE = """additional basic best better brief certain comprehensive current detailed different excellent existing final
    first following future good great important last latest main major new next novel overall particular possible
    potential preliminary present previous promising recent relevant respective second significant similar simple
    special specific successful suitable third three two typical unique unnecessary useful versatile"""
_GENERAL_NOUNS = """abstract advance agenda aim analysis application approach article aspect author background basis
    calculation case challenge change chapter characteristic comparison concept conclusion conference context
    contribution data design development direction document effect evaluation evidence example experiment factor field
    figure file finding framework future impact influence insight introduction investigation issue journal level
    literature method methodology model number objective opportunity outlook overview paper part path perspective
    problem proceeding process progress property proportion publication purpose report research result review role state
    status study summary survey symposium system table technique theme tool topic trend type university value view
    volume way work year"""
_GENERAL_NOUNS_ABROAD = """análise análisis analisis analyse artículo artigo datos dados ergebnisse estudio estudo étude
    forschung investigación penelitian pesquisa recherche resultados résultats revisão revisión studie"""
_NOUNS_IN_LY = "assembly", "supply", "family", "anomaly", "poly", "fly", "italy", "sicily", "jelly", "belly", "lily"
_NOUNS_IN_ED = "eed", "shed", "tbed", "erbed", "eabed", "oled", "pubmed", "infrared"
_ADJECTIVE_ENDINGS = "al", "ic", "ive", "able", "ible", "ary", "ent", "ant", "ar", "ian", "an", "less", "ful", "ish"
_FOREIGN_ENDINGS = "ando", "endo", "mente"  # Of Spanish and Portuguese verbs and adverbs.
_ENDINGS = "ing", "ly", "ed", "ous", *_FOREIGN_ENDINGS, *_ADJECTIVE_ENDINGS
_BEFORE_NAME = "dr prof professor mr mrs ms sir memoriam"


def _verb_forms() -> set[str]:
    stems = [(verb, verb.removesuffix("e") if verb != "see" else verb) for verb in _VERBS.split()]
    forms = {form for verb, stem in stems for form in (verb, verb + "s", stem + "ing", stem + stem[-1] + "ing")}
    return forms - _ALSO_NOUNS - {noun + "s" for noun in _ALSO_NOUNS}


@cache
def _listed_classes() -> dict[str, int]:
    nouns = _GENERAL_NOUNS.split()
    plurals = [noun[:-1] + "ies" if noun.endswith("y") else noun + "s" for noun in nouns]
    classes: dict[str, int] = {}
    for words, marks in (
        (_verb_forms(), NEVER_FIRST | NEVER_LAST),
        (_VAGUE.split(), NEVER_FIRST | ADJECTIVE | NEVER_ALONE),
        ([*nouns, *plurals, *_GENERAL_NOUNS_ABROAD.split()], NEVER_ALONE),
        (_BEFORE_NAME.split(), BEFORE_NAME | NEVER_FIRST | NEVER_LAST),
        (["et"], AFTER_NAME | NEVER_FIRST | NEVER_LAST),
        (["al"], NEVER_FIRST | NEVER_LAST),
        (["comment", "comments", "commentary", "reply", "rejoinder", "obituary"], REPLY | NEVER_ALONE),
        (["ii", "iii", "iv", "vi", "vii", "viii"], NEVER_ALONE),
        (["and"], AND),
        (["the", "a", "an"], ARTICLE),
        (["a"], LETTER | NEVER_ALONE),
        (["."], FULL_STOP),
    ):
        for word in words:
            classes[word] = classes.get(word, 0) | marks
    return classes


@cache
def _languages_of_function_words() -> dict[str, int]:
    languages: dict[str, int] = {}
    for bit, function_words in enumerate(STOP_WORDS.values()):
        for word in function_words:
            languages[word] = languages.get(word, 0) | 1 << bit
    return languages


def classify_words(vocabulary: Vocabulary, usage: WordUsage) -> tuple[Ints, Ints]:
    """Return each word's flags with its classes added, and a bit for each language in which it is a function word."""
    listed = _listed_classes()
    languages = _languages_of_function_words()
    words = [token.lower() if token.isalnum() else bare_word(token).lower() for token in vocabulary.spellings]
    flags = vocabulary.flags.astype(np.int32)
    lengths = np.fromiter(map(len, words), np.int32, len(words))
    classes = np.fromiter(map(listed.get, words, repeat(0)), np.int32, len(words))
    # There may be millions of words, so only those that could have a class by their shape are looked at.
    has_shape = np.fromiter(map(str.endswith, words, repeat(_ENDINGS)), bool, len(words))
    shaped = np.flatnonzero((has_shape | (lengths == 1) | (flags & NUMBER > 0)) & (classes == 0))
    classes[shaped] = [_class_by_shape(words[word]) for word in shaped.tolist()]
    is_symbol = lengths <= 2
    classes[is_symbol & (flags & CAPITAL > 0)] &= ~(NEVER_FIRST | NEVER_LAST)  # "Al" is aluminium.
    classes[flags & NUMBER == 0] &= ~YEAR
    function_in = np.fromiter(map(languages.get, words, repeat(0)), np.int32, len(words))
    return flags | classes | PROPER * _is_proper(vocabulary, usage), function_in


def _class_by_shape(word: str) -> int:
    if len(word) == 1:
        return (NEVER_ALONE | LETTER) * word.isascii()
    if len(word) == 4 and word.startswith(("18", "19", "20")):
        return YEAR
    if len(word) < 5:
        return 0
    if word.endswith("ing"):
        return GERUND
    if len(word) > 8 and word.endswith(_FOREIGN_ENDINGS):
        return NEVER_FIRST | NEVER_LAST
    if word.endswith("ly"):
        return NEVER_LAST * (not word.endswith(_NOUNS_IN_LY))
    if word.endswith(("ed", "ous")):
        return NEVER_LAST * (not word.endswith(_NOUNS_IN_ED))
    return ADJECTIVE * word.endswith(_ADJECTIVE_ENDINGS)


def _is_proper(vocabulary: Vocabulary, usage: WordUsage) -> Mask:
    is_capitalised = vocabulary.flags & (LOWER | CAPITAL | CAPITALS) == LOWER | CAPITAL
    return np.asarray(is_capitalised & (find_sorted(usage.in_small_letters, vocabulary.hashes) < 0))
