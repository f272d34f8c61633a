from railrel.cli.main import main

main()
