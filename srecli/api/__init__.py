"""The functions behind the commands. `srecli.__all__` lists the public ones."""
