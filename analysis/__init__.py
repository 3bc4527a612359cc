"""One ship answered, by finite elements or by formula."""
