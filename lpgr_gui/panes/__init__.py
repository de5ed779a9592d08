"""A folder for each thing on screen. A pane takes the models it shows, and knows no other pane."""
