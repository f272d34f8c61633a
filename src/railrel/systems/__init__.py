"""Block diagrams, fault and event trees, common cause and fuzzy numbers."""
