"""Examples and icons. Installed as `lpgr_resources`."""
