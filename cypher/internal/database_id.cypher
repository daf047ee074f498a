// Tells one database from another at the same address, such as localhost on two machines.
CALL db.info() YIELD id RETURN id
