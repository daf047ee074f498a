// Close a run's record. A success is noted on the job too, where pruning cannot reach it.
MATCH (r:HappygraphRun {job: $job, run: $run})
SET r += $facts, r.outcome = $outcome, r.finished = datetime.realtime()
WITH r WHERE $outcome = 'succeeded'
MATCH (j:HappygraphJob {name: $job})
SET j.last_success = r.finished, j.options = r.options, j.predictor = r.predictor,
    j.terminology = r.terminology
