# The sound card needs cgo and PortAudio. Without them the binary is pure Go.
TAGS ?= $(shell pkg-config --exists portaudio-2.0 2>/dev/null && command -v cc >/dev/null && echo portaudio)
CGO = CGO_ENABLED=$(if $(TAGS),1,0)

.PHONY: build test test-arm64 race fuzz lint demo bench bench-peers sensitivity endurance dist clean

build:
	$(CGO) go build -tags '$(TAGS)' -o bin/trunkwave ./cmd/trunkwave

test:
	go test -tags '$(TAGS)' -timeout 30m ./...

# The NEON kernels, what is built on them, and one whole decode, under qemu-user.
ARM64_TEST = CGO_ENABLED=0 GOOS=linux GOARCH=arm64 go test -short -exec qemu-aarch64

test-arm64:
	GOARCH=arm64 go vet ./internal/kernel
	$(ARM64_TEST) ./internal/kernel ./dsp ./phy/fec
	$(ARM64_TEST) -run '^Example' ./graph

# PortAudio's binding hands C a stream's number as a pointer, which -race would refuse.
race:
	go test -tags '$(TAGS)' -timeout 60m -race -gcflags=github.com/gordonklaus/portaudio=-d=checkptr=0 -short ./...

# Go fuzzes one target at a time. It would spend most of a short run shrinking new inputs.
FUZZTIME ?= 1m

fuzz:
	@set -e; for file in $$(grep -rl --include='*_test.go' --exclude-dir=node_modules '^func Fuzz' . | sort); do \
		for target in $$(sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\).*/\1/p' $$file); do \
			echo "$${file%/*} $$target"; \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x $${file%/*}; \
		done; \
	done

lint: node_modules
	@test -z "$$(gofmt -l .)" || { echo 'not formatted:'; gofmt -l .; exit 1; }
	go vet ./...
	go vet -tags '$(TAGS)' ./...
	golangci-lint run --build-tags '$(TAGS)' ./...
	npm run --silent lint

node_modules: package.json package-lock.json
	npm ci --ignore-scripts
	@touch $@

demo: build
	bin/trunkwave decode testdata/dmr_site_460M_24k.cu8
	bin/trunkwave synth examples/mixed.yaml -o bin/mixed.sigmf-data --format cs16
	bin/trunkwave decode bin/mixed.sigmf-meta

bench: build
	bin/trunkwave bench
	go test -run '^$$' -bench . -benchtime 50ms -cpu 1 ./internal/kernel

PEERS = gcc libc6-dev dsdcc libliquid-dev libfftw3-dev libosmocore-dev gnuradio
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

bench-peers: build
	@[ "$$(dpkg-query -W -f '$${db:Status-Abbrev}\n' $(PEERS) 2>/dev/null | grep -c '^ii')" = $(words $(PEERS)) ] || { \
		$(AS_ROOT) apt-get update -qq && \
		$(AS_ROOT) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(PEERS); }
	go run ./bench/speed

sensitivity:
	go run ./bench/sensitivity -plot docs/sensitivity.png

endurance:
	go test ./graph -v -timeout 2h -run LongReplay -endurance 24h

TARGETS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

dist:
	rm -rf dist
	CGO_ENABLED=0 go run -trimpath ./packaging -version '$(VERSION)' -maintainer '$(MAINTAINER)' $(TARGETS)

clean:
	rm -rf bin dist
