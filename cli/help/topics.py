"""The headings under which help lists the flags, each by the name of its parameter."""

from ...pipeline.options import TERM_FILES, FileOptions, Login, names_of

OTHER = "Other options"
TOPICS = {
    "What to fill in, and from what": (
        *("property", "text", "features", "weight", "separator", "missing", "exact_values", "min_confidence"),
    ),
    "Keywords": ("top", "new_values", "balanced", "min_keywords", "exclude", *TERM_FILES),
    "Which nodes and links in Neo4j": (
        *("label", "relationship", "where", "key", "via", "via_max_degree", "values_from", "node_query", "link_query"),
    ),
    "The job": ("name", "config", "prefix", "in_place", "refit_every", "changed_at", "model_folder", "keep_runs"),
    "Output": ("output", "report", "keyword_map", "write_thesaurus", "save_model", "csv", "json", "log_format"),
    "Reading files": tuple(names_of(FileOptions)),
    "Other algorithms": ("algorithm", "objective", "rho", "q", "time_limit", "work_limit"),
    "Large graphs": ("stream", "model_memory", "cluster"),
    "Connecting to Neo4j": (*names_of(Login), "query_timeout", "retry_seconds", "lease_seconds"),
}
