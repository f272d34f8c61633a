"""Where a beta factor comes from: a checklist, or the failure log."""
