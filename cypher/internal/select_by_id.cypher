// The start of a query over those of some nodes that are still chosen.
UNWIND $ids AS i
MATCH (n<<labels>>) WHERE <<id>>(n) = i
