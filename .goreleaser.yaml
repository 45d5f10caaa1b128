# The release build. docs/architecture.md says how to run it.
version: 2
project_name: epp2json

before:
  hooks:
    - sh -c 'rm -rf build && mkdir -p build/completions'
    - sh -c 'for shell in bash zsh fish; do go run ./cmd/epp2json completion $shell > build/completions/epp2json.$shell || exit; done'
    - go test ./cmd/epp2json -run TestManPages -count 1 -man ../../build/man
    - gzip -9nr build/man

builds:
  - main: ./cmd/epp2json
    env: [CGO_ENABLED=0]
    flags: [-trimpath, -buildvcs=true] # --version reads the commit from the build
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64]

archives:
  - format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - LICENSE
      - README.md
      - docs
      - examples
      - {src: build/completions/*, dst: completions, strip_parent: true}
      - {src: build/man/*, dst: man, strip_parent: true}

nfpms:
  - formats: [deb]
    maintainer: The epp2json authors
    description: Converts EPP, the protocol of domain registries, between XML and JSON
    license: MIT
    section: utils
    contents:
      - {src: build/completions/epp2json.bash, dst: /usr/share/bash-completion/completions/epp2json}
      - {src: build/completions/epp2json.zsh, dst: /usr/share/zsh/vendor-completions/_epp2json}
      - {src: build/completions/epp2json.fish, dst: /usr/share/fish/vendor_completions.d/epp2json.fish}
      - {src: build/man/*, dst: /usr/share/man/man1/}
      - {src: LICENSE, dst: /usr/share/doc/epp2json/copyright}

changelog:
  disable: true
