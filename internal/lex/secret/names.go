// Package secret knows which elements and attributes hold secrets, and finds the text of those in other text.
package secret

import (
	"bytes"
	"strings"
)

// Redacted replaces the text of a secret in redacted output.
const Redacted = "REDACTED"

// Names are the local names that a user adds to the rule. Case does not count, nor a prefix or "@" in front of one.
type Names []string

// Has reports whether all that stands inside an element or attribute is secret. An attribute's name may have its "@"
// in front. The name of the parent is nil where it is not known.
func (n Names) Has(parent, name []byte) bool {
	name, isAttribute := bytes.CutPrefix(name, []byte("@"))
	if bytes.HasPrefix(name, []byte("xmlns:")) {
		return false
	}
	local := localName(name)
	for _, added := range n {
		if strings.EqualFold(string(local), added[strings.LastIndexAny(added, ":@")+1:]) {
			return true
		}
	}
	if string(local) == "code" { // RFC 8334's claims code; others of that name are countries, reasons and results
		return !isAttribute && (string(name) == "launch:code" || string(localName(parent)) == "codeMark")
	}
	return mayNameSecret(local) && namesSecret(local)
}

// IsMarkup reports whether an attribute gives meaning to names, so that its value must stay even if it holds an echo.
func IsMarkup(attribute []byte) bool {
	return string(attribute) == "xmlns" || bytes.HasPrefix(attribute, []byte("xmlns:")) || bytes.HasSuffix(attribute, []byte(":type"))
}

func localName(name []byte) []byte { return name[bytes.LastIndexByte(name, ':')+1:] }

// The last word of a name says what it holds: domain_password is a secret, and passwordExpiry is not. A key or a code
// is one only by the word before it, which leaves DNSSEC's pubKey alone.
var (
	// endings count wherever they start, as in "userpassword".
	endings = [...]string{
		"password", "passwd", "passphrase", "passcode", "secret", "token", "credential", "credentials", "newpw", "oldpw",
		"authinfo", "authcode", "authkey", "authpw", "authorizationcode", "authorizationkey", "authorisationcode",
		"authorisationkey", "transfercode", "transferkey", "apikey", "accesskey", "secretkey", "privatekey",
		"eppcode", "eppkey",
	}
	// shortWords count only as whole words, unlike in "bypass".
	shortWords = [...]string{"pw", "pwd", "pass", "otp", "totp", "udai"} // the last is the transfer code of .nz
	// forms may follow either, as in passwordHash, and the name still holds the secret.
	forms = [...]string{"value", "hash", "new", "old", "confirm", "confirmation"}
)

// mayNameSecret rules out most names at once. It knows the last two letters of all the words above.
func mayNameSecret(local []byte) bool {
	n := len(local)
	if n < 2 || local[n-1] <= '9' {
		return n >= 2
	}
	switch last := [2]byte{local[n-2] | 0x20, local[n-1] | 0x20}; string(last[:]) {
	case "ai", "al", "de", "en", "et", "ew", "ey", "fo", "ld", "ls", "on", "pw", "rd", "rm", "se", "sh", "ss", "tp", "ue", "wd":
		return true
	}
	return false
}

func namesSecret(local []byte) bool {
	for _, form := range &forms {
		if at := endsIn(local, form); at > 0 {
			local = bytes.TrimRight(local[:at], "_-.")
			break
		}
	}
	for len(local) > 0 && local[len(local)-1] >= '0' && local[len(local)-1] <= '9' {
		local = local[:len(local)-1]
	}
	for _, ending := range &endings {
		if len(local) >= len(ending) && local[len(local)-1]|0x20 == ending[len(ending)-1] && endsIn(local, ending) >= 0 {
			return true
		}
	}
	for _, word := range &shortWords {
		if at := endsIn(local, word); at == 0 || at > 0 && startsWord(local[at-1], local[at]) {
			return true
		}
	}
	return false
}

// endsIn returns where a name's ending starts, whatever its case and the separators in it, or -1.
func endsIn(name []byte, ending string) int {
	i := len(name)
	for left := len(ending); left > 0; {
		if i--; i < 0 {
			return -1
		}
		if name[i]|0x20 == ending[left-1] {
			left--
		} else if !isSeparator(name[i]) {
			return -1
		}
	}
	return i
}

func isSeparator(b byte) bool { return b == '_' || b == '-' || b == '.' }

func startsWord(before, first byte) bool {
	return isSeparator(before) || first <= 'Z' && (before > 'Z' || before <= '9')
}
