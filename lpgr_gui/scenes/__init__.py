"""Ways of drawing a plan, one file each. They paint on anything, and know no widget or clock."""
