# 'make figures FLAGS="--only fig01"' passes flags to 'harqlab run'.
FLAGS ?=
BIN ?= harqlab
FUZZTIME ?= 1m

VERSION := $(shell git describe --tags --always 2>/dev/null)
COMMIT := $(shell git rev-parse HEAD 2>/dev/null)$(shell git diff --quiet HEAD -- . ':!out' 2>/dev/null; [ $$? = 1 ] && echo -modified)
LDFLAGS := -X harqlab/internal/cli.version=$(VERSION) -X harqlab/internal/cli.commit=$(COMMIT)
# Relative and in quotes, since the path of the checkout may hold spaces.
HARQLAB := "$(if $(findstring /,$(BIN)),,./)$(BIN)"
RUN := $(HARQLAB) run
export CGO_ENABLED := 0

.PHONY: figures build test lint cross bench validate browser-test formats-test fuzz docs assembly arm64-test fresh-figures verify claims-table dist slurm-test clean

figures: build
	$(RUN) $(FLAGS)

build:
	go build -ldflags '$(LDFLAGS)' -o $(HARQLAB) .

test:
	go test ./...

lint:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	go tool -modfile=tools/staticcheck.mod staticcheck ./...
	go vet -C tools/asmgen ./...
	staticcheck=$$(go tool -modfile=tools/staticcheck.mod -n staticcheck) && cd tools/asmgen && "$$staticcheck" ./...
	go tool -modfile=tools/actionlint.mod actionlint

# Type-checks the code that only other systems and processors compile.
cross:
	GOOS=darwin GOARCH=arm64 go vet ./...
	GOOS=windows GOARCH=amd64 go vet ./...

bench:
	go test -p 1 -run '^$$' -bench . -benchmem ./...

# Holds each link against its references, and its model against simulation.
validate:
	HARQLAB_VALIDATE=1 go test -p 1 ./model/lte ./model/nr/... -run Validate -v -timeout 1h

# Opens the report's page in Chromium, which must be installed.
browser-test:
	HARQLAB_BROWSER=chromium go test ./pipeline -run Browser

# Gives each format to the programs that read it. Needs pdflatex with pgfplots and IEEEtran,
# Ghostscript, Poppler, gnuplot and numpy.
formats-test:
	HARQLAB_FORMATS=1 go test ./figures . -run 'TestOtherPrograms|TestTutorial' -v

fuzz:
	@for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) $$package || exit 1; \
		done; \
	done

# Rewrites the files under docs/ that follow from the code.
docs:
	go test ./experiments/internal/spec -run TestGeneratedDocs -update

# Rewrites the vector kernels of the decoders and the modem.
assembly:
	go run -C tools/asmgen .

# Holds the NEON kernels against the portable path under qemu-user, which must be installed, and counts their instructions.
arm64-test:
	GOOS=linux GOARCH=arm64 go test -exec qemu-aarch64 -run Paths ./model/internal/link/modem ./model/lte/internal/turbo ./model/nr/internal/ldpc
	go run ./tools/arm64count

fresh-figures: build
	$(RUN) --no-cache --strict

# Regenerates everything from nothing, and compares the tracked tables with it.
verify: build
	rm -rf build/out
	$(RUN) --no-cache --strict --out build/out
	go run ./tools/csvdiff out build/out

# The report's findings and claims for a CI job's summary, without links to the parts that are left out.
claims-table:
	@sed -E -e '/^## Figures/,$$d' -e '/^## Gallery/,/^## Claims/{/^## Claims/!d;}' -e '/^<!--/d' \
		-e 's/\[([A-Za-z0-9_.\\-]*)\]\(#[^)]*\)/\1/g' out/summary.md

dist:
	go run ./tools/dist '$(VERSION)' '$(LDFLAGS)'

slurm-test: build
	cluster/test-slurm.sh $(HARQLAB)

# Leaves the outputs that the repository tracks, any that you have edited, and any file of your own.
clean: build
	$(HARQLAB) clean --keep svg,csv,md
	$(HARQLAB) clean --out build/out
	rm -rf $(HARQLAB) dist/harqlab_*.tar.gz dist/harqlab_*.zip dist/SHA256SUMS .harqlab-cache
	@rmdir build/out build dist 2>/dev/null || true
