"""How sure a ranking is: stability, sensitivity and agreement."""
