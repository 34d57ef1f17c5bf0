"""The pages. Views only translate: the rules live below."""
