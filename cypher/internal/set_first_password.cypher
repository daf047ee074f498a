// A new server accepts nothing else until this has run.
ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $password
