// The latest runs of one job, or of all.
MATCH (r:HappygraphRun) WHERE $job IS NULL OR r.job = $job
RETURN properties(r) ORDER BY r.started DESC LIMIT $limit
