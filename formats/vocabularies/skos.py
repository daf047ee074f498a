"""SKOS, in Turtle or RDF/XML. Oxigraph parses both as a stream, and fetches nothing."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ...core.errors import InputError
from ...core.terms.terminology import ANY_LANGUAGE, Concept
from ..decoding import InputFile
from ..xml import with_entities_expanded

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_SKOS_XL = "http://www.w3.org/2008/05/skos-xl#"
_ROLES = {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#type": "type",
    "http://www.w3.org/2000/01/rdf-schema#label": "label",
    "http://www.w3.org/2002/07/owl#deprecated": "deprecated",
    "http://purl.org/dc/terms/isReplacedBy": "isReplacedBy",
    "http://purl.org/dc/terms/replaces": "replaces",
    **{_SKOS + name: name for name in ("prefLabel", "altLabel", "hiddenLabel", "broader", "narrower")},
    **{_SKOS_XL + name: name for name in ("prefLabel", "altLabel", "hiddenLabel", "literalForm")},
}
_BASE = "http://happygraph.invalid/"  # Relative ids need one. It is never looked up.

Statements = dict[str, dict[str, list[tuple[str | None, str]]]]  # By role and subject: (language of a text, object).


def read_turtle(file: InputFile) -> dict[str, Concept]:
    return _concepts(file, _statements(file, "".join(file.text_blocks()).encode(), "ttl"))


def read_rdf_xml(file: InputFile) -> dict[str, Concept]:
    return _concepts(file, _statements(file, with_entities_expanded(file), "rdf"))


def _statements(file: InputFile, document: bytes, extension: str) -> Statements:
    import pyoxigraph

    statements: Statements = {role: defaultdict(list) for role in _ROLES.values()}
    syntax = pyoxigraph.RdfFormat.from_extension(extension)
    try:
        # Lenient, because real vocabularies have spaces in their ids.
        for quad in pyoxigraph.parse(document, syntax, base_iri=_BASE, lenient=True):
            if role := _ROLES.get(quad.predicate.value):
                target = quad.object
                language = (target.language or ANY_LANGUAGE) if isinstance(target, pyoxigraph.Literal) else None
                statements[role][getattr(quad.subject, "value", "")].append((language, getattr(target, "value", "")))
    except SyntaxError as error:
        reason = re.sub(r"^Parser error (at|between) [^:]*: ", "", error.msg)
        problem = f"this is not valid RDF: {reason:.200}. Correct it, or fetch the file again."
        raise (file.error(error.lineno, problem) if error.lineno else InputError(f"{file}: {problem}")) from None
    return statements


def _concepts(file: InputFile, statements: Statements) -> dict[str, Concept]:
    def objects(role: str, subject: str) -> list[str]:
        return [value for _, value in statements[role].get(subject, ())]

    for role, inverse in ("narrower", "broader"), ("replaces", "isReplacedBy"):
        for subject in statements[role]:
            for other in objects(role, subject):
                statements[inverse].setdefault(other, []).append((None, subject))
    deprecated = {each for each in statements["deprecated"] if {"true", "1"} & set(objects("deprecated", each))}
    replacements = {each: set(objects("isReplacedBy", each)) - {each} for each in statements["isReplacedBy"]}
    concepts = {}
    for subject in statements["type"]:
        if (
            f"{_SKOS}Concept" in objects("type", subject)
            and subject not in deprecated
            and not replacements.get(subject)
        ):
            concept = Concept(broader=objects("broader", subject))
            for role in "prefLabel", "label":
                for language, label in _labels(statements, subject, role):
                    if concept.preferred.setdefault(language, label) != label:
                        concept.add_other(language, label)
            for language, label in _labels(statements, subject, "altLabel", "hiddenLabel"):
                concept.add_other(language, label)
            if concept.preferred:
                concepts[subject] = concept
    for subject in replacements:
        if successor := concepts.get(_successor(file, subject, replacements)):
            for language, label in _labels(statements, subject, "prefLabel", "label", "altLabel", "hiddenLabel"):
                successor.add_other(language, label)
    return concepts


def _labels(statements: Statements, subject: str, *roles: str) -> Iterator[tuple[str, str]]:
    """In SKOS-XL, a label is a resource that has the text."""
    for role in roles:
        for found in statements[role].get(subject, ()):
            for language, text in [found] if found[0] is not None else statements["literalForm"].get(found[1], ()):
                if text.strip():
                    yield (language or ANY_LANGUAGE).partition("-")[0].lower(), " ".join(text.split())


def _successor(file: InputFile, subject: str, replacements: dict[str, set[str]]) -> str:
    """Follow a chain of replacements. A term that was split in two has no one successor, and ends it."""
    chain = [subject]
    while len(replacements.get(chain[-1], ())) == 1:
        [following] = replacements[chain[-1]]
        if following in chain:
            name = re.split("[/#]", following)[-1]
            problem = f"the replacements of {name!r:.60} lead back to it. Delete one of their isReplacedBy."
            raise file.error(_line_of(file, name), problem)
        chain.append(following)
    return chain[-1]


def _line_of(file: InputFile, name: str) -> int:
    """Oxigraph gives no lines, so take the first with this id."""
    pattern = re.compile(rf"[/#:<\"']{re.escape(name)}(?![\w:-])")
    return next((number for number, line in enumerate(file.lines(), 1) if pattern.search(line)), 1)
