// A part of `load_nodes`: a real value replaces one that a job filled in, and is not taken for one again.
FOREACH (_ IN CASE WHEN row.<<property>> IS NOT NULL AND n.<<property>> = n.<<filled>> THEN [1] ELSE [] END |
  REMOVE n.<<property>>, n.<<filled>>)
