"""From the LaTeX of a BibTeX field to plain text."""

import re

from pylatexenc.latex2text import LatexNodes2Text

_ESCAPED = re.compile(r"\\([&%_#${}])|[{}]")
_COMMAND = re.compile(r"\\[^&%_#${}]")
_MATH = re.compile(r"(?<!\\)\$(?=\S)([^$]*?\S)(?<!\\)\$(?!\d)")
_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda"
    "|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega"
)
_SYMBOLS = {
    "textless": "<",
    "textgreater": ">",
    "textquotesingle": "'",
    "textquotedbl": '"',
    "textbar": "/",
    "textunderscore": r"\_",
    "LaTeX": "LaTeX",
    "TeX": "TeX",
    "BibTeX": "BibTeX",
}
# What pylatexenc would drop or fail on, as what it knows.
_REWRITES = [
    (re.compile(rf"\\(?:up|text)((?:var)?(?i:{_GREEK}))(?![A-Za-z]) ?"), r"{\\\1}"),
    (re.compile(rf"\\Up({_GREEK})(?![A-Za-z])"), lambda found: f"{{\\{found[1].title()}}}"),
    (re.compile(rf"\\({'|'.join(_SYMBOLS)})(?![A-Za-z]) ?"), lambda found: _SYMBOLS[found[1]]),
    (re.compile(r"\\href\s*\{[^{}]*\}"), ""),
    (re.compile(r"\\(?:text(?:tt|sf|up|md|normal|superscript|subscript)|[mhf]box|mkbib\w+|ce|url)\s*(?=\{)"), ""),
]
_CONVERTER = LatexNodes2Text()


def from_latex(latex: str) -> str:
    r"""Only a field with a command needs the slow, full conversion.

    >>> from_latex(r"{The {DNA} of R\&D, $k$-means"), from_latex(r"US$ 5 of G{\"o}del's TGF-$\upbeta$")
    ('The DNA of R&D, k-means', "US$ 5 of Gödel's TGF-β")
    """
    if "$" in latex:
        latex = _MATH.sub(lambda math: "{" + re.sub(r"(?<!\\)[_^]", "", math[1]) + "}", latex)
    if "~" in latex:
        latex = re.sub(r"(?<=[\w.])~(?=\w)", " ", latex)
    if _COMMAND.search(latex):
        for pattern, replacement in _REWRITES:
            latex = pattern.sub(replacement, latex)  # type: ignore[call-overload]
    if _COMMAND.search(latex):
        try:
            return str(_CONVERTER.latex_to_text(re.sub(r"(?<!\\)([%&#$])", r"\\\1", latex)))
        except Exception:  # pylatexenc fails in many ways on commands that lack their arguments.
            pass
    return unescaped(latex)


def unescaped(latex: str) -> str:
    return _ESCAPED.sub(r"\1", latex) if "\\" in latex or "{" in latex else latex
