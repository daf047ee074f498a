// With the job locked and free: take it, and close the records of runs that died.
MATCH (j:HappygraphJob {name: $job})
SET j.lease_run = $run, j.lease_holder = $holder,
    j.lease_expires = datetime.realtime() + duration({seconds: $seconds})
WITH j
MATCH (r:HappygraphRun {job: $job, outcome: 'running'})
SET r.outcome = 'abandoned'
