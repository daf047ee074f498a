// Open a run's record, and prune the oldest.
MERGE (r:HappygraphRun {job: $job, run: $run})
SET r.format_version = $format_version, r.options = $options, r.outcome = 'running',
    r.started = datetime.realtime()
WITH r
// From here on the job's results may be in this format, which earlier releases must leave alone.
MATCH (j:HappygraphJob {name: $job})
SET j.format_version = $format_version
WITH r
MATCH (old:HappygraphRun {job: $job})
WITH old ORDER BY old.started DESC SKIP $keep
DETACH DELETE old
