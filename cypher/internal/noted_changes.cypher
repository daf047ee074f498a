// The nodes that loads have changed since the job's last success.
MATCH (c:HappygraphChange {job: $job})
UNWIND c.nodes AS node
RETURN collect(DISTINCT node)
