// Every job, and whether a run holds it. Times come from the server, so machines need not agree on them.
MATCH (j:HappygraphJob)
RETURN j {.*, held: coalesce(j.lease_expires > datetime.realtime(), false),
          success_age: duration.inSeconds(j.last_success, datetime.realtime()).seconds,
          model_age: duration.inSeconds(j.refitted, datetime.realtime()).milliseconds / 1000.0}
ORDER BY j.name
