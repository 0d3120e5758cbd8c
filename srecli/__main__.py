from srecli.cli.main import main

main()
