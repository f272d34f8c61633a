"""How people write labels, dates and column names, in exports and in the project file alike."""
