"""The SAS+ task, the evidence in its terms, and the textbook algorithms on them."""
