from ruletrail.cli.main import main

main()
