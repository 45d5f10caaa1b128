package fit

import (
	"errors"
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
)

// Prepare returns a registrar's own command as it goes to the registry: in UTF-8, with the additions, and with
// clTRID unless that is empty or it has one. All its other bytes stay.
func (r *Registry) Prepare(m *eppmsg.Message, clTRID string) (*eppmsg.Message, error) {
	switch verb := m.Verb(); {
	case !r.HasEnvelope(m):
		return nil, errors.New("a command must be a whole epp message, in the namespace " + r.namespace)
	case verb == nil && m.Body("hello") == nil && m.Body("extension") == nil:
		return nil, errors.New("the message is no command")
	case verb != nil && (verb.Local == "login" || verb.Local == "logout"):
		return nil, errors.New("login and logout are sent for you; leave them out")
	}
	// The declaration is replaced, since its encoding may no longer hold.
	xml, from := []byte(`<?xml version="1.0" encoding="UTF-8"?>`), m.Root.Start
	if command := m.Body("command"); command != nil && command.Child("clTRID") == nil && clTRID != "" {
		name := strings.TrimPrefix(command.Prefix+":clTRID", ":")
		xml = fmt.Appendf(xml, "%s<%s>%s</%[2]s>", m.XML[from:command.Close], name, eppmsg.AppendText(nil, clTRID))
		from = command.Close
	}
	prepared, malformed := eppmsg.Parse(r.Extend(append(xml, m.XML[from:m.Root.End]...), nil))
	if malformed != nil {
		return nil, malformed
	}
	return prepared, nil
}
