"""Every word that srecli knows, as data: a file for each language and for each tracker."""
