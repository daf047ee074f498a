"""The revision of the predictor, which runs and models record."""

PREDICTOR_REVISION = 3  # Raise it with any change that alters many predictions on an unchanged graph.
