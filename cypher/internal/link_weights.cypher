// More columns for `pull_links`. `collect` drops nulls, so the marker stands in for a missing weight.
, collect(coalesce(r.<<weight>>, $missing)), collect(type(r))
