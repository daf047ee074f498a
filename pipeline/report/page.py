"""One HTML file that opens offline."""

from pathlib import Path

import jinja2

from ...formats.output import whole_file
from ..evaluation import Evaluation
from ..result import Result
from .charts import accuracy_chart, counts_chart, happiness_chart, thresholds
from .drawing import draw_sample
from .tables import doubtful_table, predictions_table, shorten


def write_report(path: Path, result: Result, evaluation: Evaluation | None = None) -> None:
    outcome, trial = result._outcome, result._outcome.trial
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["percent"] = lambda share: "–" if share is None else f"{share:.1%}"
    environment.filters["count"] = lambda number: f"{number:,.12g}"
    choices = thresholds(trial) if trial and trial.confidence is not None else []
    drawing, legend, drawn = draw_sample(outcome)
    page = environment.get_template("report.html").render(
        result=result,
        evaluation=evaluation,
        property=shorten(outcome.options.property, 80),
        is_list=outcome.dataset.is_list,
        value_count=len(outcome.dataset.values),
        choices=choices[::2],
        accuracy_chart=accuracy_chart(choices) if choices else None,
        happiness_chart=happiness_chart(outcome),
        counts_chart=counts_chart(outcome),
        drawing=drawing,
        legend=legend,
        drawn=drawn,
        predictions=predictions_table(outcome),
        doubtful=doubtful_table(outcome),
    )
    with whole_file(path) as file:
        file.write(page)
