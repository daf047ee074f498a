"""A result as a notebook shows it."""

from typing import Any

import jinja2

from ..solve.figures import Figures
from ..solve.node_results import NodeResults

PREVIEW = 5
TEMPLATE = """<div style="text-align: left">
<p><strong>Filled in {{ result.predicted | count }} of {{ result.nodes | count }} nodes</strong>
by {{ result.algorithm }}, from {{ result.known | count }} known and {{ result.edges | count }} links.
{% if result.unreached %}{{ result.unreached | count }} are unreached.{% endif %}
{% if result.withheld %}{{ result.withheld | count }} fell below min_confidence.{% endif %}</p>
{% if result.accuracy %}<p>Expect <strong>{{ result.accuracy.expected | percent }}</strong> to be right
({{ result.accuracy.low | percent }} to {{ result.accuracy.high | percent }}).
Guessing the commonest gets {{ result.accuracy.baseline | percent }}.</p>{% endif %}
{% for text in result.warnings %}
<p style="border-left: 4px solid #de911d; padding-left: .6em">{{ text }}</p>{% endfor %}
{% for text in result.hints %}<p>Hint: {{ text }}</p>{% endfor %}
{% if rows %}<table class="tex2jax_ignore mathjax_ignore">
<thead><tr>{% for name in names %}<th style="text-align: left">{{ name }}</th>{% endfor %}</tr></thead>
{% for row in rows %}
<tr>{% for name in names %}<td style="text-align: left">{{ row[name] | cell }}</td>{% endfor %}</tr>
{% endfor %}</table>
<p><small>The first {{ rows | length }}. <code>to_pandas()</code> has every node.</small></p>{% endif %}
</div>"""


def as_html(result: Figures, by_node: NodeResults) -> str:
    environment = jinja2.Environment(autoescape=True)
    environment.filters |= {"count": "{:,}".format, "percent": "{:.1%}".format, "cell": _cell}
    rows = by_node.preview(PREVIEW)
    for row in rows:
        chances = row["confidence"]
        row["confidence"] = chances and [
            f"{chance:.0%}" for chance in (chances if isinstance(chances, list) else [chances])
        ]
    names = [name for name in (rows[0] if rows else ()) if any(row[name] is not None for row in rows)]
    return environment.from_string(TEMPLATE).render(result=result, rows=rows, names=names)


def _cell(value: Any) -> str:
    return "; ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
