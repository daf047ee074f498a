// Tell each job that runs quick syncs which stored nodes this transaction has changed.
MATCH (j:HappygraphJob) WHERE j.keeps_model
CREATE (:HappygraphChange {job: j.name, nodes: $ids})
