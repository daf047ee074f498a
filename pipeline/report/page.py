"""One HTML file that opens offline."""

from pathlib import Path
from typing import Any

import jinja2

from ...core.text.shortening import shorten
from ...formats.output import whole_file
from ..solve.evaluate import Evaluation
from ..solve.node_results import NodeResults
from ..solve.run import Run
from .charts import accuracy_chart, counts_chart, happiness_chart, thresholds
from .cooccurrence import Occurrences
from .drawing import draw_sample
from .keyword_map import MOST_KEYWORDS, draw_map
from .listings import doubtful_table, predictions_table, values_table
from .papers import is_about_papers, listed_papers
from .trends import trends_of

NODE_WORDS = {"node": "node", "value": "value"}
PAPER_WORDS = {"node": "paper", "value": "keyword"}


def write_report(path: Path, run: Run, evaluation: Evaluation | None = None) -> None:
    result, by_node, _ = run
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["percent"] = lambda share: "–" if share is None else f"{share:.1%}"
    environment.filters["count"] = lambda number: f"{number:,.12g}"
    choices = thresholds(by_node) if result.accuracy else []
    drawing, legend, drawn = draw_sample(by_node)
    is_field = is_about_papers(by_node.dataset, by_node.options.property)
    words = PAPER_WORDS if is_field else NODE_WORDS
    page = environment.get_template("report.html").render(
        result=result,
        **words,
        field=_field(by_node) if is_field else None,
        origin=shorten(by_node.dataset.origin, 200),
        warnings=list(dict.fromkeys([*result.warnings, *(evaluation.warnings if evaluation else ())])),
        evaluation=evaluation,
        values=evaluation and values_table(evaluation.scores[0]),
        property=shorten(by_node.options.property, 80),
        is_list=by_node.dataset.is_list,
        value_count=int((by_node.dataset.known.frequencies() > 0).sum()),
        choices=choices[::2],
        accuracy_chart=accuracy_chart(choices, by_node.dataset.is_list, **words) if choices else None,
        happiness_chart=happiness_chart(by_node, words["node"]),
        counts_chart=counts_chart(by_node, words["node"]),
        drawing=drawing,
        legend=legend,
        drawn=drawn,
        predictions=None if is_field else predictions_table(by_node),
        # Authors choose rare keywords on purpose, so a list that no neighbour shares is no fault.
        doubtful=None if by_node.dataset.is_list else doubtful_table(by_node),
    )
    with whole_file(path) as file:
        file.write(page)


def _field(by_node: NodeResults) -> dict[str, Any]:
    found = Occurrences(by_node, MOST_KEYWORDS)
    papers, total = listed_papers(by_node)
    return {"map": draw_map(found), "trends": trends_of(found), "papers": papers, "total": total}
