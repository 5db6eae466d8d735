"""Tours for the pictures that no test walks through. Each yields a name and the page that shows it."""
