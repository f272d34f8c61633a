"""What each section of the page shows: its rows and its plots. The words are in templates/."""
