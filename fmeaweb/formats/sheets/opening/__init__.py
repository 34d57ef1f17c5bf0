"""The readers of each format. They run in a process of their own, import no numpy, and fetch nothing."""
