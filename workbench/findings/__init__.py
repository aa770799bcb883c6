"""What an analysis found, in words: the same on a page, in a terminal and in a report."""
