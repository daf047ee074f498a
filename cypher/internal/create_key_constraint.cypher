// Makes loading repeatable and fast, and gives a sync its unique key.
CREATE CONSTRAINT IF NOT EXISTS FOR (n:<<label>>) REQUIRE n.<<key>> IS UNIQUE
