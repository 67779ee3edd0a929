"""What the user entered. Every record is immutable, so a project is a value that undo and threads can share."""
