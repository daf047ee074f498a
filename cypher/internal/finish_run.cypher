// Close a run's record. A success is noted on the job too, where pruning cannot reach it.
MATCH (r:HappygraphRun {job: $job, run: $run})
SET r += $facts, r.outcome = $outcome, r.finished = datetime.realtime()
WITH r WHERE $outcome = 'succeeded'
MATCH (j:HappygraphJob {name: $job})
SET j.last_success = r.finished, j.options = r.options, j.predictor = r.predictor,
    j.terminology = r.terminology, j.stream_progress = null,
    // A run that carried on after another has seen some nodes only as they were then.
    j.last_start = coalesce(head(COLLECT { MATCH (o:HappygraphRun {job: $job, run: $model}) RETURN o.started }), r.started)
FOREACH (_ IN CASE WHEN r.kind = 'refit' THEN [1] ELSE [] END |
  SET j.model = coalesce($model, r.run), j.refitted = r.started, j.refit_accuracy = r.expected_accuracy)
WITH r
MATCH (c:HappygraphChange {job: $job, run: $run})
DELETE c
