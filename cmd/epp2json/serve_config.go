package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/configfile"
	"github.com/epp2json/epp2json/rest"
)

// The types below are the stored formats of docs/reference/serve.md. Files that are in
// use must keep working: a key may be added, but never renamed or made required.

type serveConfig struct {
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
	Collections []struct {
		Name        string `json:"name"`
		Namespace   string `json:"namespace"`
		Key         string `json:"key"`
		DomainNames bool   `json:"domain_names"`
	} `json:"collections"`
}

type loginsFile struct {
	Logins []struct {
		Subject  string `json:"subject"`
		ClientID string `json:"client_id"`
		Password string `json:"password"`
	} `json:"logins"`
}

// readServeConfig adds a --config file, if there is one, to o. The handler checks what the values mean.
func readServeConfig(path string, o *rest.Options) error {
	if path == "" {
		return nil
	}
	var config serveConfig
	if err := configfile.Read(path, &config); err != nil {
		return err
	}
	for i, m := range config.Maintenance {
		start, badStart := time.Parse(time.RFC3339, m.Start)
		end, badEnd := time.Parse(time.RFC3339, m.End)
		if errors.Join(badStart, badEnd) != nil || !end.After(start) {
			return fmt.Errorf("%s: maintenance[%d] needs a start_time and a later end_time, such as 2030-06-01T02:00:00Z", path, i)
		}
		o.Maintenance = append(o.Maintenance, rest.Maintenance{Start: start, End: end, Description: m.Description})
	}
	for _, p := range config.Profiles {
		o.Profiles = append(o.Profiles, rest.Profile{ID: p.ID, Version: p.Version, Name: p.Name, URL: p.URL,
			Objects: p.Objects, Extensions: p.Extensions, Base: p.Base, BaseVersion: p.BaseVersion})
	}
	for _, c := range config.Collections {
		o.Collections = append(o.Collections, rest.Collection{Name: c.Name, Namespace: c.Namespace, Key: c.Key, DomainNames: c.DomainNames})
	}
	return nil
}

// readLogins returns the EPP logins of a --logins file by subject.
func readLogins(path string) (map[string]rest.Credentials, error) {
	var file loginsFile
	if err := configfile.Read(path, &file); err != nil {
		return nil, err
	}
	if file.Logins == nil {
		return nil, fmt.Errorf("%s: the key logins is missing", path)
	}
	logins := map[string]rest.Credentials{}
	for i, l := range file.Logins {
		if l.Subject == "" || l.ClientID == "" || l.Password == "" {
			return nil, fmt.Errorf("%s: logins[%d] needs a subject, a client_id and a password", path, i)
		}
		if _, repeated := logins[l.Subject]; repeated {
			return nil, fmt.Errorf("%s: logins[%d] repeats the subject %q", path, i, l.Subject)
		}
		logins[l.Subject] = rest.Credentials{ClientID: l.ClientID, Password: l.Password}
	}
	return logins, nil
}
