// A whole run is about to write. Until it has succeeded, no model matches the results.
MATCH (j:HappygraphJob {name: $job})
REMOVE j.model, j.stream_progress
