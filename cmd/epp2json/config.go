package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/configfile"
	"github.com/epp2json/epp2json/rest"
)

// config is a --config file, as docs/reference/serve.md describes it. Files that are in
// use must keep working: a key may be added, but never renamed or made required.
type config struct {
	registryConfig
	Validate      *bool `json:"validate"`
	AddExtensions []struct {
		Collections []string        `json:"collections"`
		TLDs        []string        `json:"tlds"`
		Element     json.RawMessage `json:"element"`
	} `json:"add_extensions"`
	Collections []struct {
		Name          string `json:"name"`
		Namespace     string `json:"namespace"`
		Key           string `json:"key"`
		DomainNames   bool   `json:"domain_names"`
		PlainAuthInfo bool   `json:"plain_auth_info"`
	} `json:"collections"`
	Maintenance []struct {
		Start       string `json:"start_time"`
		End         string `json:"end_time"`
		Description string `json:"description"`
	} `json:"maintenance"`
	Profiles []struct {
		ID          string   `json:"id"`
		Version     string   `json:"version"`
		Name        string   `json:"name"`
		URL         string   `json:"url"`
		Objects     []string `json:"objects"`
		Extensions  []string `json:"extensions"`
		Base        string   `json:"base"`
		BaseVersion string   `json:"base_version"`
	} `json:"profiles"`
}

// readConfig adds a --config file, if there is one, to o, and returns the part that is for the
// sessions. The handler and the pool check what the values mean.
func readConfig(path string, o *rest.Options) (registryConfig, error) {
	var c config
	if path == "" {
		return c.registryConfig, nil
	}
	if err := configfile.Read(path, &c); err != nil {
		return c.registryConfig, err
	}
	o.Namespace, o.SkipValidation = c.Namespace, c.Validate != nil && !*c.Validate
	for _, a := range c.AddExtensions {
		o.AddExtensions = append(o.AddExtensions, rest.AddedExtension{Collections: a.Collections, TLDs: a.TLDs, Element: a.Element})
	}
	for _, collection := range c.Collections {
		o.Collections = append(o.Collections, rest.Collection(collection))
	}
	for _, p := range c.Profiles {
		o.Profiles = append(o.Profiles, rest.Profile(p))
	}
	for i, m := range c.Maintenance {
		start, badStart := time.Parse(time.RFC3339, m.Start)
		end, badEnd := time.Parse(time.RFC3339, m.End)
		if errors.Join(badStart, badEnd) != nil || !end.After(start) {
			return c.registryConfig, fmt.Errorf("%s: maintenance[%d] needs a start_time and a later end_time, such as 2030-06-01T02:00:00Z", path, i)
		}
		o.Maintenance = append(o.Maintenance, rest.Maintenance{Start: start, End: end, Description: m.Description})
	}
	return c.registryConfig, nil
}
