// A value, with each date or time in it as text.
[stored IN [<<value>>] | CASE
  WHEN stored IS NULL THEN null
  WHEN stored IS :: DATE | LOCAL DATETIME | ZONED DATETIME | ZONED TIME THEN {time: toStringOrNull(stored)}
  WHEN stored IS :: LIST<ANY> AND head(stored) IS :: ANY<DATE NOT NULL | LOCAL DATETIME NOT NULL |
                                                        ZONED DATETIME NOT NULL | ZONED TIME NOT NULL>
  THEN [item IN stored | {time: toStringOrNull(item)}]
  ELSE stored END][0]
