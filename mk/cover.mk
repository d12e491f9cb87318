# The share of each top-level folder's statements that the tests run without a checker.
.PHONY: cover

cover:
	@profile=$$(mktemp) && trap 'rm -f "$$profile"' EXIT && \
	$(MAKE) -s test TIER=replay TESTFLAGS="-coverpkg=./... -coverprofile=$$profile" >/dev/null && \
	awk -f mk/cover.awk "$$profile" | sort
