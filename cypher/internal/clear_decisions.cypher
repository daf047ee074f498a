// Anything but a list is no decision, and stays.
UNWIND $ids AS i
MATCH (n<<labels>>) WHERE <<id>>(n) = i
FOREACH (_ IN CASE WHEN n.<<accepted>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<accepted>>)
FOREACH (_ IN CASE WHEN n.<<rejected>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<rejected>>)
RETURN count(n)
