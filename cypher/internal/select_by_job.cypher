// The start of a query over the nodes that carry a job's results, whatever their labels are by now.
MATCH (n) WHERE n.<<job>> = $job
