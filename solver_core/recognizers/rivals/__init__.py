"""The recognizers that the paper compares with."""
