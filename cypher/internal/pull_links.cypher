// The links of a chunk of nodes. The client drops those that leave the subgraph, which is quicker
// than having the server look at each far end.
UNWIND $ids AS i
MATCH (source)<<left>>-[r<<types>>]-<<right>>(target) WHERE <<id>>(source) = i
RETURN collect(i), collect(<<id>>(target))<<weights>>
