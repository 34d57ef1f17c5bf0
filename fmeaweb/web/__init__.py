"""What all pages share, and the commands that run the site."""
