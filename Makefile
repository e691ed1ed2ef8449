# Short for `python3 make.py TASK`. Needs only Python 3.11 or later: make PYTHON=python3.12
PYTHON ?= python3

.PHONY: run install test lint docs format clean
.NOTPARALLEL:

run install test lint docs format clean:
	@$(PYTHON) make.py $@
