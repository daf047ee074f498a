// The indexes that can find a node by its key, and the constraint that each belongs to, if any.
SHOW RANGE INDEXES YIELD entityType, labelsOrTypes, properties, owningConstraint
WHERE entityType = 'NODE' AND labelsOrTypes = [$label] AND properties = [$key]
RETURN owningConstraint
