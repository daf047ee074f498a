// How many of some nodes have a prediction, and the highest confidence among them.
MATCH (n<<labels>>) WHERE n.<<predicted>> IS NOT NULL AND <<condition>>
RETURN count(n), max(head([] + n.<<confidence>>))
