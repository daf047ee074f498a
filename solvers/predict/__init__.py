"""Prediction: gather evidence, fit its blend on held-out known values, and rank."""
