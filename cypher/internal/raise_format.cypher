// From here on the job's results and decisions may be in this format, which earlier releases must leave alone.
MATCH (j:HappygraphJob {name: $job}) WHERE j.format_version < $format_version
SET j.format_version = $format_version
