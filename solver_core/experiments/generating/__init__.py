"""Making data sets from plans."""
