"""The window's side of losing nothing: the open file, backups, history, filed reports and unexpected errors."""
