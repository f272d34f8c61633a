"""From a railway's failure exports to reliability parameters."""
