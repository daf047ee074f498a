// The rest of a filter, for the nodes that carry a job's results but are no longer chosen.
n.<<job>> = $job AND NOT coalesce(n<<labels>> AND (<<where>>
), false)
