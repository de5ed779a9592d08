"""What every part needs: errors, limits, cancelling, caches, storage, logs and processes."""
