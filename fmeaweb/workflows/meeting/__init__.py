"""Rating together in a room: the facilitator's steps, the votes, and what each screen may show."""
