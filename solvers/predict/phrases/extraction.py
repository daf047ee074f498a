"""The phrases of each text, with what makes a keyword of one. The features follow KEA (Witten and others, 1999)."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask, inlined, kernel
from ....core.graph.labels import BLANK
from ....core.text.hashing import bucket
from ....core.text.tokens import (
    CAPITAL,
    CAPITALS,
    JOINED,
    LINE_END,
    NUMBER,
    OPENING,
    PLURAL,
    PUNCTUATION,
    STOP,
    Words,
    extended,
)
from ...text.mentions import NameIndex, Spans, first_name, may_be_name
from .boundaries import (
    LONGEST,
    Grammar,
    Passages,
    can_bound_phrase,
    closes,
    could_be_keyword,
    opens,
    passages_of,
    phrase_limit,
)
from .ids import NEW, phrase_id
from .priors import BY_NAME, FEATURE_COUNT, OF_PHRASES, OF_SINGLE_WORDS, ONE_WORD
from .statistics import CLOSES, IN_TITLES, OPENS, TEXTS, TIMES, PhraseCounts, was_counted
from .word_classes import ADJECTIVE, AND, ARTICLE, GERUND, NEVER_ALONE, PROPER
from .word_rates import ALONE, ANYWHERE, FIRST, LAST, WordRates

_TIMES, _TITLE, _OPENS, _CLOSES, _ALONE, _CUTS, _BRACKET, _LISTED, _CAPITAL = range(9)
_WHOLE, _ARTICLE, _AND, _ABBREVIATED, _ALONE_IN_TITLE, _START, _LENGTH, _LAST_START = range(9, 17)


class Lexicon(NamedTuple):
    """All that phrases are judged by, for the words of one graph."""

    names: NameIndex
    is_known: Mask  # (values,): these are no new phrases. False for those that only held-out nodes have.
    grammar: Grammar
    counts: PhraseCounts
    rates: WordRates


class Phrases(NamedTuple):
    ids: Ints  # (nodes, candidates): the known candidates, then new phrases. Both are padded with BLANK.
    features: Floats  # (nodes, candidates, FEATURE_COUNT): all zero for a value that the text does not name.
    spans: Ints  # (nodes, candidates, 2): where it first stands in the tokens, and its length.


def extract_phrases(lexicon: Lexicon, words: Words, spans: Spans, known: Ints, new_count: int) -> Phrases:
    """Describe the `known` candidates, which are (nodes, candidates), and add each node's best new phrases."""
    ids = np.pad(known.astype(np.int64), ((0, 0), (0, new_count)), constant_values=BLANK)
    phrases = Phrases(ids, np.zeros((*ids.shape, FEATURE_COUNT), np.float32), np.zeros((*ids.shape, 2), np.int64))
    _extract(lexicon, passages_of(words, lexicon.grammar), spans, known.shape[1], phrases)
    return phrases


@kernel
def _extract(lexicon: Lexicon, words: Passages, spans: Spans, known_count: int, phrases: Phrases) -> None:
    with_new = known_count < phrases.ids.shape[1]
    is_candidate = np.zeros(len(lexicon.is_known) + 1, np.bool_)  # BLANK indexes the last place.
    for row in range(len(phrases.ids)):
        for code in phrases.ids[row, :known_count]:
            is_candidate[code] = True
        ids, tallies = _tally(lexicon, words, spans, row, is_candidate, with_new)
        for code in phrases.ids[row, :known_count]:
            is_candidate[code] = False
        features = _features(lexicon, words, row, tallies)
        scores = np.zeros(len(ids), np.float32)
        for found in range(len(ids)):  # The prior weights choose which phrases are ranked.
            for feature in range(FEATURE_COUNT):
                weight = OF_PHRASES[feature] + features[found, ONE_WORD] * OF_SINGLE_WORDS[feature]
                scores[found] -= features[found, feature] * weight
        slot = known_count
        for found in np.argsort(scores, kind="mergesort"):
            place = slot if ids[found] >= NEW else 0
            while ids[found] < NEW and place < known_count and phrases.ids[row, place] != ids[found]:
                place += 1
            if place < (phrases.ids.shape[1] if ids[found] >= NEW else known_count):
                slot += ids[found] >= NEW
                phrases.ids[row, place] = ids[found]
                phrases.spans[row, place, 0] = tallies[found, _START]
                phrases.spans[row, place, 1] = tallies[found, _LENGTH]
                for feature in range(FEATURE_COUNT):
                    phrases.features[row, place, feature] = features[found, feature]


@kernel
def _tally(
    lexicon: Lexicon, words: Passages, spans: Spans, node: int, is_candidate: Mask, with_new: bool
) -> tuple[Ints, Ints]:
    """Return the candidates that a text names and its distinct phrases, and a row of counts for each."""
    first, end = words.indptr[node], words.indptr[node + 1]
    most = LONGEST * (end - first) * with_new + spans.indptr[node + 1] - spans.indptr[node]
    size = 16
    while size < 2 * most:
        size *= 2
    table = np.full(size, -1, np.int32)
    ids = np.empty(most, np.int64)
    tallies = np.zeros((most, _LAST_START + 1), np.int64)
    count = 0
    for mention in range(spans.indptr[node], spans.indptr[node + 1]):
        if is_candidate[spans.codes[mention]] and lexicon.is_known[spans.codes[mention]]:
            start = first + spans.starts[mention]
            row = _row_of(np.int64(spans.codes[mention]), table, ids, count)
            count = max(count, row + 1)
            _note(
                words, first, end, start, start + spans.lengths[mention] - 1, spans.in_title[mention] > 0, tallies[row]
            )
    in_title = True
    for start in range(first, end if with_new else first):
        in_title &= words.flags[start] & LINE_END == 0
        run = np.uint64(0)
        for last in range(start, phrase_limit(words, start, end)):
            run = extended(run, words, last)
            meant = _long_form(lexicon.counts, run) if words.flags[start] & CAPITALS else run
            if can_bound_phrase(words, last) and not _is_known(lexicon, run) and not _is_known(lexicon, meant):
                row = _row_of(phrase_id(meant), table, ids, count)
                count = max(count, row + 1)
                _note(words, first, end, start, last, in_title, tallies[row])
    kept = 0
    for row in range(count):
        if ids[row] < NEW or tallies[row, _WHOLE]:
            ids[kept] = ids[row]
            for column in range(tallies.shape[1]):
                tallies[kept, column] = tallies[row, column]
            kept += 1
    return ids[:kept], tallies[:kept]


@inlined
def _long_form(counts: PhraseCounts, run: np.uint64) -> np.uint64:
    place = np.searchsorted(counts.abbreviations, run)
    is_short = place < len(counts.abbreviations) and counts.abbreviations[place] == run
    return counts.long_forms[place] if is_short else run


@inlined
def _is_known(lexicon: Lexicon, run: np.uint64) -> bool:
    names = lexicon.names
    if not may_be_name(names, run):
        return False
    place = first_name(names, run)
    while place < len(names.hashes) and names.hashes[place] == run:
        if lexicon.is_known[names.codes[place]]:
            return True
        place += 1
    return False


@inlined
def _row_of(wanted: int | np.int64, table: Ints, ids: Ints, count: int) -> int:
    """Find an id by linear probing, or give it the next row."""
    place = bucket(np.uint64(wanted), len(table))
    while table[place] >= 0 and ids[table[place]] != wanted:
        place = (place + 1) & (len(table) - 1)
    if table[place] < 0:
        table[place] = count
        ids[count] = wanted
    return int(table[place])


@kernel
def _note(words: Passages, first: int, end: int, start: int, last: int, in_title: bool, tally: Ints) -> None:
    """Count one occurrence of the phrase from `start` to `last`, in the text from `first` to `end`."""
    before = words.flags[start - 1] if start > first else PUNCTUATION
    after = words.flags[last + 1] if last + 1 < end else PUNCTUATION
    if not tally[_TIMES]:
        tally[_START] = start
        tally[_LENGTH] = last + 1 - start
    tally[_LAST_START] = start
    tally[_TIMES] += 1
    tally[_ARTICLE] += before & ARTICLE > 0
    tally[_AND] |= (before | after) & AND > 0
    tally[_ABBREVIATED] |= after & OPENING > 0 and last + 2 < end and words.flags[last + 2] & CAPITALS > 0
    tally[_ALONE_IN_TITLE] |= in_title and opens(words, start, first) and closes(words, last, end)
    tally[_WHOLE] += could_be_keyword(words, start, last, first, end)
    tally[_TITLE] |= in_title
    tally[_OPENS] += opens(words, start, first)
    tally[_CLOSES] += closes(words, last, end)
    tally[_ALONE] += opens(words, start, first) and closes(words, last, end)
    tally[_CUTS] += (before | words.flags[last]) & JOINED > 0
    tally[_BRACKET] |= after & OPENING > 0
    tally[_LISTED] |= before & after & PUNCTUATION > 0
    tally[_CAPITAL] |= not in_title and before & PUNCTUATION == 0 and words.flags[start] & CAPITAL > 0


@kernel
def _features(lexicon: Lexicon, words: Passages, node: int, tallies: Ints) -> Floats:
    """Return (phrases, FEATURE_COUNT) numbers."""
    rates = lexicon.rates
    counts = lexicon.counts.counts
    first, end = words.indptr[node], words.indptr[node + 1]
    here = np.zeros((1024, 2), np.float32)
    in_title = True
    for position in range(first, end):
        in_title &= words.flags[position] & LINE_END == 0
        here[bucket(words.hashes[words.ids[position]], 1024), 0] += 1
        if in_title:
            here[bucket(words.hashes[words.ids[position]], 1024), 1] = 1
    features = np.zeros((len(tallies), FEATURE_COUNT), np.float32)
    named = features.reshape(-1).view(BY_NAME)
    # The weights were learnt on texts that are among the counted ones, so any other must be added to those.
    uncounted = 0 if was_counted(lexicon.counts, words, node) else 1
    for row in range(len(tallies)):
        tally = tallies[row]
        start, length, times = tally[_START], tally[_LENGTH], tally[_TIMES]
        head, tail = words.ids[start], words.ids[start + length - 1]
        run = np.uint64(0)
        flags = 0
        total, least = 0.0, 9.0
        most_here = titled = 0.0
        for position in range(start, start + length):
            run = extended(run, words, position)
            flags |= words.flags[position]
            total += rates.by_word[words.ids[position], ANYWHERE]
            least = min(least, rates.by_word[words.ids[position], ANYWHERE])
            most_here += np.log(here[bucket(words.hashes[words.ids[position]], 1024), 0]) / length
            titled += here[bucket(words.hashes[words.ids[position]], 1024), 1] / length
        overall = counts[bucket(run, len(counts))]
        all_texts = overall[TEXTS] + uncounted
        all_times = overall[TIMES] + uncounted * times
        longer = 0
        if length < LONGEST and start + length < end and can_bound_phrase(words, start + length):
            longer = counts[bucket(extended(run, words, start + length), len(counts)), TIMES] + uncounted
        if length < LONGEST and start > first and can_bound_phrase(words, start - 1):
            wider = np.uint64(0)
            for position in range(start - 1, start + length):
                wider = extended(wider, words, position)
            longer = max(longer, counts[bucket(wider, len(counts)), TIMES] + uncounted)
        last_flags = words.flags[start + length - 1]
        own = named[row]
        own["in the text"] = 1.0
        own["times"] = np.log(times)
        own["in the title"] = tally[_TITLE]
        own["first position"] = np.log1p((start - first) / 10)
        own["opens"] = tally[_OPENS] / times
        own["closes"] = tally[_CLOSES] / times
        own["stands alone"] = np.log1p(tally[_ALONE])
        own["cuts a compound"] = tally[_CUTS] / times
        own["before a bracket"] = tally[_BRACKET]
        own["in a list"] = tally[_LISTED]
        own["capitals"] = flags & CAPITALS > 0
        own["capitalised"] = tally[_CAPITAL]
        own["one word"] = length == 1
        own["three words"] = length == 3
        own["four words"] = length > 3
        own["stop word or number"] = flags & (STOP | NUMBER) > 0
        own["texts with it"] = np.log1p(all_texts * 1000 / len(lexicon.counts.texts))
        own["only here"] = all_texts <= 1
        own["opens elsewhere"] = (overall[OPENS] + uncounted * tally[_OPENS] + 1) / (all_times + 2)
        own["closes elsewhere"] = (overall[CLOSES] + uncounted * tally[_CLOSES] + 1) / (all_times + 2)
        own["repeated elsewhere"] = np.log((all_times + 2) / (all_texts + 2))
        own["in other titles"] = (overall[IN_TITLES] + uncounted * tally[_TITLE]) / (all_texts + 2)
        own["words in keywords"] = total / length
        own["least likely word"] = least
        own["first word"] = rates.by_word[head, FIRST]
        own["last word"] = rates.by_word[tail, LAST]
        own["last word alone"] = rates.by_word[tail, ALONE] * (length == 1)
        own["first ending"] = rates.by_ending[head, FIRST]
        own["last ending"] = rates.by_ending[tail, LAST]
        own["inside a longer phrase"] = min(longer / (all_times + 1), 1.0)
        own["commonest word here"] = most_here
        own["words in the title"] = titled
        own["length of the text"] = np.log((end - first + 10) / 200)
        own["last position"] = (tally[_LAST_START] - first) / (end - first)
        own["whole"] = tally[_WHOLE] / times
        own["ends in an adjective"] = last_flags & ADJECTIVE > 0
        own["ends in a general noun"] = last_flags & NEVER_ALONE > 0
        own["has a name"] = flags & PROPER > 0
        own["after an article"] = tally[_ARTICLE] / times
        own["beside an and"] = tally[_AND]
        own["abbreviated"] = tally[_ABBREVIATED]
        own["whole in the title"] = tally[_ALONE_IN_TITLE]
        own["plural"] = last_flags & PLURAL > 0
        own["ends in a participle"] = last_flags & GERUND > 0
    return features
