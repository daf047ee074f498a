// The names in use, so that a misspelt one is an error and not an empty success.
RETURN COLLECT { CALL db.labels() YIELD label RETURN label },
       COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType },
       COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey }
