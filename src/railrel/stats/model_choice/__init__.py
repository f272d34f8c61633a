"""The model chosen for each group, its bounds and the reason in words."""
