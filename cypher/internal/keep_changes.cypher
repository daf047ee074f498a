// A run that carries on after another has not seen what loads have changed in the part that is done.
MATCH (c:HappygraphChange {job: $job, run: $run})
REMOVE c.run
