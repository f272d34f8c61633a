"""Records judged, and turned into failures and exposure."""
