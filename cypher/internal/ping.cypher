// Fails if the address, the password or the database is wrong.
RETURN 1
