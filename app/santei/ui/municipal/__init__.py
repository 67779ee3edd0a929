"""The municipal total (事務事業編)."""
