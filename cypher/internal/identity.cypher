// What a node that a person has seen is recognised by: its key as texts, or else its signature.
CASE WHEN <<key>> IS NULL THEN {signature: <<signature>>} ELSE {key: toStringList([] + <<key>>)} END
