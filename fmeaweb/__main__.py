from fmeaweb.cli import main

main()
