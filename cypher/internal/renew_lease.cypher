// Every write ends with this. It holds the job's lock until the commit, so no write outlives its lease.
MATCH (j:HappygraphJob {name: $job})
SET j.__happygraph_lock = true REMOVE j.__happygraph_lock
WITH j WHERE j.lease_run = $run
SET j.lease_expires = datetime.realtime() + duration({seconds: $seconds})
RETURN count(j)
