# The sound card needs cgo and PortAudio. Without them the binary is pure Go.
TAGS ?= $(shell pkg-config --exists portaudio-2.0 2>/dev/null && command -v cc >/dev/null && echo portaudio)
CGO = CGO_ENABLED=$(if $(TAGS),1,0)

.PHONY: build test race lint demo bench sensitivity clean

build:
	$(CGO) go build -tags '$(TAGS)' -o bin/trunkwave ./cmd/trunkwave

test:
	go test -tags '$(TAGS)' -timeout 30m ./...

race:
	go test -tags '$(TAGS)' -timeout 60m -race -short ./...

lint:
	@test -z "$$(gofmt -l .)" || { echo 'not formatted:'; gofmt -l .; exit 1; }
	go vet ./...
	go vet -tags '$(TAGS)' ./...
	golangci-lint run --build-tags '$(TAGS)' ./...

demo: build
	bin/trunkwave decode testdata/dmr_site_460M_24k.cu8
	bin/trunkwave synth examples/mixed.yaml -o bin/mixed.sigmf-data --format cs16
	bin/trunkwave decode bin/mixed.sigmf-meta

bench:
	go test -run '^$$' -bench . -cpu 1 ./bench ./dsp ./internal/kernel

sensitivity:
	go run ./bench/sensitivity -plot docs/sensitivity.png

clean:
	rm -rf bin
