"""What only the published database holds: views, the history of runs and every note."""

from railrel.steps.publish import history, notes, views

STAGES = (views.STAGE, history.STAGE, notes.STAGE)
