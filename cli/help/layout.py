"""A command's help: its usual flags first, the others by topic, and examples at the end."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from .pages import FIRST_STEPS, PAGES
from .topics import OTHER, TOPICS

USUAL = "Most often needed"
TOPIC_OF = {name: topic for topic, names in TOPICS.items() for name in names}


# Newer releases of Typer keep their contexts and formatters private, so those are not annotated more closely.
class CommandHelp(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        page = PAGES[str(self.name)]
        lists = {title: list(entries().items()) for title, entries in page.lists.items()}
        sections = {title: lists.get(title, []) for title in ("Arguments", *lists, USUAL, *TOPICS, OTHER)}
        parameters = {str(parameter.name): parameter for parameter in self.get_params(ctx)}
        for name in dict.fromkeys([*page.usual, *parameters]):
            record = parameters[name].get_help_record(ctx)
            if record is None or name in page.hidden:
                continue
            if parameters[name].param_type_name == "argument":
                title = "Arguments"
            else:
                title = USUAL if name in page.usual else TOPIC_OF.get(name, OTHER)
            sections[title].append((record[0], page.wording.get(name, record[1])))
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        _write_examples(formatter, PAGES[str(self.name)].examples)


class MainHelp(TyperGroup):
    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        _write_examples(formatter, FIRST_STEPS)


def _write_examples(formatter: Any, examples: tuple[str, ...]) -> None:
    """They are never wrapped, so that they can be pasted."""
    with formatter.section("Examples" if len(examples) > 1 else "Example"):
        for example in examples:
            formatter.write(f"  happygraph {example}\n")
