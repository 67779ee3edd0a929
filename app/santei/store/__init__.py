"""The project file, and what keeps it safe: locks, backups, autosave and the history."""
