"""A plant's own methods, uncertainty and completeness."""
