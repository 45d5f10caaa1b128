// Package headers reads and writes the header values of REPP and RPP.
// Its errors never quote a value, since some hold passwords.
package headers

import (
	"encoding/base64"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// AuthInfo is an object's password, and the object that it belongs to if that
// is not the one in the URL.
type AuthInfo struct{ Password, ROID string }

// ParseAuthInfo reads an RPP-Authorization header. Core-05 makes all of it
// case-sensitive.
func ParseAuthInfo(s string) (AuthInfo, error) {
	fields, ok := strings.CutPrefix(s, "authinfo ")
	if !ok {
		return AuthInfo{}, errors.New(`it must start with "authinfo ", in lower case`)
	}
	var a AuthInfo
	for field := range strings.SplitSeq(fields, ",") {
		name, value, _ := strings.Cut(field, "=")
		switch name, value = trim(name), unquote(trim(value)); {
		case name == "value" && a.Password == "" && value != "":
			password, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(value, "="))
			if err != nil || len(password) == 0 || !utf8.Valid(password) {
				return AuthInfo{}, errors.New("its value must be UTF-8 text in base64")
			}
			a.Password = string(password)
		case name == "roid" && a.ROID == "" && isBare(value):
			a.ROID = value
		default:
			return AuthInfo{}, errors.New("it takes one value=BASE64 and at most one roid=ROID, with names in lower case")
		}
	}
	if a.Password == "" {
		return AuthInfo{}, errors.New("it lacks value=BASE64")
	}
	return a, nil
}

// Header returns the value of an RPP-Authorization header.
func (a AuthInfo) Header() string {
	s := "authinfo value=" + base64.StdEncoding.EncodeToString([]byte(a.Password))
	if a.ROID != "" {
		s += ", roid=" + a.ROID
	}
	return s
}

// A Profile names one version of an RPP profile.
type Profile struct{ ID, Version string }

// ParseProfile reads an RPP-Profile header.
func ParseProfile(s string) (Profile, error) {
	id, version, _ := strings.Cut(s, ";")
	id, hasID := strings.CutPrefix(trim(id), "profile=")
	version, hasVersion := strings.CutPrefix(trim(version), "version=")
	p := Profile{unquote(id), unquote(version)}
	if !hasID || !hasVersion || !p.Valid() {
		return Profile{}, errors.New("it must have the form profile=NAME;version=1.0")
	}
	return p, nil
}

// Valid reports whether p can stand in a header as it is.
func (p Profile) Valid() bool {
	major, minor, _ := strings.Cut(p.Version, ".")
	return isBare(p.ID) && IsNumber(major) && IsNumber(minor)
}

// Header returns the value of an RPP-Profile header.
func (p Profile) Header() string { return "profile=" + p.ID + ";version=" + p.Version }

// Params returns p as parameters to put after a media type.
func (p Profile) Params() string { return `; profile="` + p.ID + `"; version="` + p.Version + `"` }

// List returns the items of a comma-separated header.
func List(lines []string) (items []string) {
	for _, line := range lines {
		for item := range strings.SplitSeq(line, ",") {
			if item = trim(item); item != "" {
				items = append(items, item)
			}
		}
	}
	return items
}

// Language returns the offered language that an Accept-Language header rates
// highest, or "". A range that is not offered stands for its prefixes and for
// longer tags, so "nl-BE" finds "nl", and "nl" finds "nl-NL" (RFC 4647).
func Language(lines, offered []string) string {
	best, bestWeight := "", 0
	for _, item := range List(lines) {
		tag, params, _ := strings.Cut(item, ";")
		// The weight has the syntax that it has in Accept.
		for r := range negotiate.Ranges([]string{"*/*;" + params}) {
			if match := lookUp(trim(tag), offered); match != "" && r.Weight > bestWeight {
				best, bestWeight = match, r.Weight
			}
		}
	}
	return best
}

func lookUp(tag string, offered []string) string {
	for tag != "" {
		longer := ""
		for _, o := range offered {
			if strings.EqualFold(o, tag) {
				return o
			}
			if longer == "" && len(o) > len(tag) && o[len(tag)] == '-' && strings.EqualFold(o[:len(tag)], tag) {
				longer = o
			}
		}
		if longer != "" {
			return longer
		}
		tag = tag[:max(strings.LastIndexByte(tag, '-'), 0)]
	}
	return ""
}

// maxText keeps a registry from outgrowing a proxy's header buffer. The longest
// value that EPP allows in these headers is 64 characters.
const maxText = 256

// Text makes any text fit to be a header's value: one line, of bounded length.
func Text(s string) string {
	s = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
	if len(s) > maxText {
		s = strings.ToValidUTF8(s[:maxText], "")
	}
	return trim(s)
}

// Carries reports whether a header delivers s unchanged through any proxy.
func Carries(s string) bool {
	return s == trim(s) && !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' })
}

// IsNumber reports whether s is one or more ASCII digits.
func IsNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// isBare reports whether s can be a parameter's value, with quotes or without.
func isBare(s string) bool { return s != "" && Carries(s) && !strings.ContainsAny(s, ` ",;\`) }

func trim(s string) string { return strings.Trim(s, " \t") }

func unquote(s string) string {
	if len(s) >= 2 && s[0] == '"' && s[len(s)-1] == '"' {
		return s[1 : len(s)-1]
	}
	return s
}
