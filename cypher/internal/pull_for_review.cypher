// Of some nodes, those that have a prediction of this job, or that have decisions and no value.
<<nodes>>
WITH n WHERE CASE WHEN n.<<job>> = $job THEN n.<<predicted>> IS NOT NULL ELSE <<decided>> IS NOT NULL END
WITH n LIMIT $limit
RETURN collect([<<id>>(n), <<identity>>, left(toStringOrNull(<<title>>), 300), <<exact_predicted>>, n.<<confidence>>,
                coalesce(n.<<predicted_new>> <> [], false), <<decided>>])
