from stormroute.cli import main

main()
