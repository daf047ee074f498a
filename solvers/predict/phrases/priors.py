"""The features of a phrase, with their weights before any held-out value is seen.

They are one fit to the authors' keywords of nine exports, rounded. None of those is a benchmark's set.
"""

import numpy as np

# For a new phrase; what is added if it is one word; and for a known value, beside the blend's opinion of it.
PRIORS = {
    "in the text": (-4.4, 0.1, -0.1),
    "times": (1.1, -0.2, -0.1),
    "in the title": (0.4, -0.1, -0.1),
    "first position": (-0.3, 0.1, -0.1),
    "opens": (0.2, 0.1, 0.1),
    "closes": (-0.1, -0.1, -0.1),
    "stands alone": (0.4, 0.1, 0.4),
    "cuts a compound": (-0.7, 0.0, -0.4),
    "before a bracket": (0.4, -0.2, 0.1),
    "in a list": (0.2, -0.1, -0.1),
    "capitals": (-0.1, 0.4, 0.2),
    "capitalised": (0.1, 0.0, 0.1),
    "one word": (-0.2, 0.1, -0.1),
    "three words": (-0.2, 0.0, 0.1),
    "four words": (-0.7, 0.0, 0.2),
    "stop word or number": (-1.1, 0.0, 0.0),
    "texts with it": (-0.3, -0.3, 0.0),
    "only here": (-0.2, 0.1, 0.0),
    "opens elsewhere": (0.5, 0.2, 0.1),
    "closes elsewhere": (0.5, 0.2, -0.1),
    "repeated elsewhere": (0.5, 0.0, -0.1),
    "in other titles": (0.1, 0.0, 0.2),
    "words in keywords": (0.0, -0.1, 0.0),
    "least likely word": (0.2, -0.1, 0.0),
    "first word": (0.2, 0.0, 0.2),
    "last word": (0.4, -0.1, 0.1),
    "last word alone": (0.1, 0.1, 0.1),
    "first ending": (0.0, 0.0, 0.0),
    "last ending": (0.0, 0.0, 0.1),
    "inside a longer phrase": (-0.6, -0.2, -0.3),
    "commonest word here": (0.1, -0.1, -0.1),
    "words in the title": (0.3, -0.1, 0.0),
    "length of the text": (-0.3, -0.1, -0.1),
    "last position": (0.3, -0.1, 0.1),
    "whole": (0.2, 0.1, 0.0),
    "ends in an adjective": (0.0, 0.0, 0.0),
    "ends in a general noun": (-0.2, 0.0, -0.1),
    "has a name": (0.1, -0.1, 0.1),
    "after an article": (-0.2, -0.2, -0.1),
    "beside an and": (0.1, 0.2, 0.0),
    "abbreviated": (0.2, -0.1, 0.0),
    "whole in the title": (0.2, 0.3, 0.2),
    "plural": (-0.3, 0.1, -0.1),
    "ends in a participle": (0.0, -0.3, 0.0),
}
FEATURE_COUNT = len(PRIORS)
BY_NAME = np.dtype([(name, np.float32) for name in PRIORS])  # A view of one row of features.
IN_THE_TEXT = list(PRIORS).index("in the text")
ONE_WORD = list(PRIORS).index("one word")
OF_PHRASES, OF_SINGLE_WORDS, OF_KNOWN_VALUES = np.array(list(PRIORS.values()), np.float32).T.copy()
