"""The wizard step for incinerators."""
