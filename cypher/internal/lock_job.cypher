// Lock a job's node, creating it on the first run.
MERGE (j:HappygraphJob {name: $job})
ON CREATE SET j.format_version = $format_version, j.prefix = $prefix, j.property = $property
SET j.__happygraph_lock = true REMOVE j.__happygraph_lock
WITH j
RETURN j {.*, held: coalesce(j.lease_expires > datetime.realtime(), false),
          runs: COUNT { (:HappygraphRun {job: $job}) },
          model_age: duration.inSeconds(j.refitted, datetime.realtime()).milliseconds / 1000.0}
