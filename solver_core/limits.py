"""How large a task may be. Each limit is far above real use; docs/formats.md lists them."""

MEGABYTE = 2**20

FILE_BYTES = 32 * MEGABYTE
UNPACKED_BYTES = 128 * MEGABYTE
ARCHIVE_MEMBERS = 1_000
NESTING = 100
GOALS = 5_000
OBSERVATIONS = 20_000
EFFECT_CASES = 4_096
