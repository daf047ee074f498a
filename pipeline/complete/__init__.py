"""`complete`: an export, given back with its missing keywords."""
