package main

import (
	"bytes"
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestSchemaPrintsTheDocumentThatServeHas(t *testing.T) {
	flags := []string{"--config", filepath.Join("..", "..", "examples", "fred.json"), "--rpp-draft", "core-01", "--passthrough", "--with", "idn"}
	printed, err := tool(t, append([]string{"schema", "--openapi"}, flags...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	startGateway(t, append(flags, "--demo")...).
		want(200, "GET /openapi.json", "", "", string(bytes.TrimSpace(printed)), `"/rpp/v1/nssets/{id}/transfer"`, `"/epp"`)
}

func TestSchemaRefusesFlagsThatWouldDoNothing(t *testing.T) {
	for args, want := range map[string]string{
		"--config c.json":                "--config needs --openapi",
		"--root greeting --passthrough":  "--passthrough needs --openapi",
		"--openapi --rpp-draft core-02":  "core-05 or core-01",
		"--openapi --config absent.json": "absent.json",
		"--go types --rpp-draft core-01": "--go and --rpp-draft exclude each other",
	} {
		_, err := tool(t, strings.Fields("schema "+args)...).Output()
		if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 2 || !bytes.Contains(exit.Stderr, []byte(want)) {
			t.Errorf("%s: got %v, want exit status 2 and %q", args, err, want)
		}
	}
}
