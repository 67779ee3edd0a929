"""The tools that hand out, collect, load supplier tables and export."""
