"""Factor weights: from the spread of the ratings, or from people's judgement."""
