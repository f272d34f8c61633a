"""The project file that `railrel init` proposes."""
