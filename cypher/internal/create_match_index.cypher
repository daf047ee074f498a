// The match keys of a paper stand in one text, with spaces between them.
CREATE FULLTEXT INDEX <<index>> IF NOT EXISTS FOR (n:<<label>>) ON EACH [n.<<match_keys>>]
OPTIONS {indexConfig: {`fulltext.analyzer`: 'whitespace', `fulltext.eventually_consistent`: false}}
