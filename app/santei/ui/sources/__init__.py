"""What the steps for herds, crops and incinerators share."""
