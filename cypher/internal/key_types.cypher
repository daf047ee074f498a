// Whether the nodes that are already there have integers as their key, and whether they have texts.
RETURN EXISTS { MATCH (n:<<label>>) WHERE n.<<key>> IS :: INTEGER NOT NULL },
       EXISTS { MATCH (n:<<label>>) WHERE n.<<key>> IS :: STRING NOT NULL }
