// Free the job, unless another run has taken it over.
MATCH (j:HappygraphJob {name: $job})
SET j.__happygraph_lock = true REMOVE j.__happygraph_lock
WITH j WHERE j.lease_run = $run
REMOVE j.lease_run, j.lease_holder, j.lease_expires
