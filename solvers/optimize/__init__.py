"""The happiest colouring, with a bound that proves how close it is."""
