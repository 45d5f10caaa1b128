package configfile

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

type settings struct {
	Users []struct {
		Password string `json:"password"`
		Active   bool   `json:"active"`
	} `json:"users"`
	limits
}

type limits struct {
	Count *int            `json:"count"`
	Raw   json.RawMessage `json:"raw"`
}

func read(t *testing.T, content string) (s settings, err error) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("f.json", []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	err = Read("f.json", &s)
	return s, err
}

func TestRead(t *testing.T) {
	s, err := read(t, "\ufeff"+`{"users": [{}, {"password": "p\u00e4ss", "active": true}], "count": 3, "raw": {"a": [null]}}`+"\r\n")
	if err != nil || len(s.Users) != 2 || s.Users[1].Password != "päss" || !s.Users[1].Active || *s.Count != 3 || string(s.Raw) != `{"a": [null]}` {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestSlipsAreRefusedWithTheirPlace(t *testing.T) {
	for content, want := range map[string]string{
		``:                                      "f.json:1:1: the file is empty",
		`{} {}`:                                 "f.json:1:4: content after the end",
		`{"users":[],"users":[]}`:               `f.json:1:13: key "users" appears twice`,
		`{"users":[{"password":secret}]}`:       "f.json:1:23: expected a JSON value",
		`{"users":[{"password":"a"secret"}]}`:   "f.json:1:26: expected",
		"{\"users\":[{\"password\":\"\xe4\"}]}": "the file is not valid UTF-8; save it as UTF-8",
		`{"users":[],}`:                         "trailing comma",
		"{\n// secret\n}":                       "f.json:2:1: JSON has no comments",
		`{“users”:[]}`:                          "curly quote",
		"\x1f\x8b\x08":                          "the file is compressed with gzip",
		`[]`:                                    "f.json:1:1: expected an object",
		`{"Users":[]}`:                          "f.json:1:2: unknown key; did you mean users?",
		"{\"users\":[\n{\"secret\":1}]}":        "f.json:2:2: unknown key; expected one of password, active",
		`{"count":"1"}`:                         "f.json:1:2: expected a whole number",
		`{"count":1.5}`:                         "f.json:1:2: expected a whole number",
		`{"count":-1}`:                          "f.json:1:2: expected a whole number",
		`{"count":null}`:                        "f.json:1:2: expected a whole number",
		`{"raw":[]}`:                            "f.json:1:2: expected an object",
		`{"users":null}`:                        "f.json:1:2: expected an array",
		`{"users":[{"password":123456}]}`:       "f.json:1:12: expected a string",
		`{"users":[{"active":"true"}]}`:         "f.json:1:12: expected true or false",
		`{"users":[{"active":1}]}`:              "f.json:1:12: expected true or false",
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") ||
			strings.Contains(err.Error(), "--") || strings.Contains(err.Error(), "element") {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}
