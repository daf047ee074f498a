// Open a run's record, and prune the oldest, but for that of the refit.
MERGE (r:HappygraphRun {job: $job, run: $run})
SET r.format_version = $format_version, r.options = $options, r.outcome = 'running',
    r.started = datetime.realtime()
WITH r
CALL () { MATCH (j:HappygraphJob {name: $job}) SET j.keeps_model = $keeps_model }
// This run will see what loads have changed so far.
CALL () { MATCH (c:HappygraphChange {job: $job}) SET c.run = $run }
MATCH (old:HappygraphRun {job: $job})
WITH old ORDER BY old.started DESC SKIP $keep
WHERE NOT EXISTS { (:HappygraphJob {name: $job, refitted: old.started}) }
DETACH DELETE old
