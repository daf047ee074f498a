// Remove a job's node and the records of its runs, unless another run has taken it over.
MATCH (j:HappygraphJob {name: $job})
SET j.__happygraph_lock = true REMOVE j.__happygraph_lock
WITH j WHERE j.lease_run = $run
OPTIONAL MATCH (r:HappygraphRun|HappygraphChange {job: $job})
DETACH DELETE r, j
