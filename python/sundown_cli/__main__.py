from sundown_cli import main

main()
