"""Ways of drawing a plan, a folder each. They paint on anything, and know no widget or clock."""
