// Note how far a streamed sync has come, for the next run to carry on from.
MATCH (j:HappygraphJob {name: $job, lease_run: $run})
SET j.stream_progress = $progress
