// Those of these procedures that may do more than read.
SHOW PROCEDURES YIELD name, mode
WHERE name IN $names AND NOT mode IN ['READ', 'DEFAULT']
RETURN name
