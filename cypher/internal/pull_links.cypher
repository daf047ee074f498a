// The links of a chunk of nodes. The client drops those that leave the subgraph, which is quicker
// than having the server look at each far end.
MATCH (source) WHERE <<id>>(source) IN $ids
WITH source
MATCH (source)<<left>>-[r<<types>>]-<<right>>(target)
RETURN collect(<<id>>(source)), collect(<<id>>(target))<<weights>>
